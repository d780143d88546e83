package dev.polyinv.campaign.client;

import java.util.regex.Pattern;

/** The part of the JDK that code under test may call: no files, sockets, threads, processes, waits or reflection. */
final class SafeCalls {
    private static final Pattern JDK = Pattern.compile("(java|javax|jdk|sun|com/sun|org/w3c|org/xml)/.*");
    private static final Pattern ALLOWED = Pattern.compile(String.join(
            "|",
            "java/lang/(Math|StrictMath|Number|Double|Float|Long|Integer|Short|Byte|Character|Boolean|Enum|Record)\\..*",
            "java/lang/(String\\w*|CharSequence|Comparable|Iterable|Runnable|AutoCloseable|ThreadLocal)\\..*",
            "java/\\w+/\\w*(Exception|Error|Throwable)\\.(?!printStackTrace).*",
            "java/lang/Object\\.(?!wait|notify|finalize).*",
            "java/lang/System\\.(arraycopy|nanoTime|currentTimeMillis|getProperty|identityHashCode|lineSeparator)",
            "java/lang/Class\\.(desiredAssertionStatus|forName|getName|getSimpleName|isInstance)",
            "java/util/(?!Timer|Scanner|Formatter|ServiceLoader|ResourceBundle|Locale|TimeZone)[\\w$]+\\.(?!parallel).*",
            "java/util/(function|stream|random|concurrent/atomic)/[\\w$]+\\.(?!parallel).*",
            "java/util/concurrent/(Callable|CopyOnWriteArrayList|ConcurrentHashMap|ThreadLocalRandom)\\..*",
            "java/util/concurrent/TimeUnit\\.(to\\w+|convert)",
            "java/util/logging/(Handler|LogRecord)\\..*",
            "java/util/logging/Logger\\.(getAnonymousLogger|setUseParentHandlers|addHandler|warning|info)",
            "java/(math|awt/geom)/.*",
            "java/io/(OutputStream|Writer|StringWriter|ByteArrayOutputStream)\\..*",
            "java/io/Print(Stream|Writer)\\.(print.*|flush|<init>\\(Ljava/io/(OutputStream|Writer);.*)"));

    private SafeCalls() {}

    /** The owner is an internal name. A constructor's descriptor counts where one of its kin opens a file. */
    static boolean allows(String owner, String name, String descriptor) {
        String call = owner + "." + name + (name.equals("<init>") ? descriptor : "");
        return !isJdk(owner) || ALLOWED.matcher(call).matches();
    }

    static boolean isJdk(String owner) {
        return JDK.matcher(owner).matches();
    }
}
