package dev.polyinv.frontend.classes;

import com.google.common.io.ByteStreams;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Lists the class files in jars and folders, and keeps the jars open until it is closed. */
final class Containers implements AutoCloseable {
    /** For all the jars inside one fat jar, which are unpacked to temporary files. */
    private static final long MAX_NESTED_BYTES = 1L << 30;

    /** Where fat jars and web archives keep their own classes. */
    private static final List<String> CLASS_ROOTS = List.of("BOOT-INF/classes/", "WEB-INF/classes/");

    private static final String VERSIONS = "META-INF/versions/";

    private final List<JarFile> jars = new ArrayList<>();
    private final BiConsumer<String, IOException> onDamage;

    /** @param onDamage told of each part that can't be read while the rest can */
    Containers(BiConsumer<String, IOException> onDamage) {
        this.onDamage = onDamage;
    }

    /** The class files of a jar, a folder, a class file or {@code folder/*}, in the order in which they hide each other. */
    List<ClassFile> list(Path path) throws IOException {
        if (path.endsWith("*")) {
            return listJarsIn(path.toAbsolutePath().resolveSibling(""));
        }
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        if (attributes.isDirectory()) {
            return listFolder(path);
        }
        if (!attributes.isRegularFile() || attributes.size() == 0) {
            throw new IOException(attributes.isRegularFile() ? "the file is empty" : "it is not a regular file");
        }
        byte[] start;
        try (InputStream stream = Files.newInputStream(path)) {
            start = stream.readNBytes(Integer.BYTES);
        }
        if (ClassFile.hasMagic(start) || path.toString().endsWith(".class")) {
            ClassFile file = new ClassFile("", path.toString(), () -> Files.newInputStream(path));
            return List.of(
                    new ClassFile(ClassFile.header(file.read()).name() + ".class", file.origin(), file.opener()));
        }
        try {
            return listFatJar(open(path, ZipFile.OPEN_READ), path.toString());
        } catch (ZipException e) {
            throw new IOException(whyNoJar(path, start, e), e);
        }
    }

    private static String whyNoJar(Path path, byte[] start, ZipException fault) {
        if (start[0] == 'P' || path.toString().endsWith(".jar")) {
            return (start[0] == 'P' ? "the jar is truncated or damaged (" : "it is not a jar (") + fault.getMessage()
                    + ")";
        }
        return path.toString().endsWith(".java")
                ? "it is source code. Compile it with `javac -g`, and give the class files"
                : "it is not a jar, a class file or a folder";
    }

    private List<ClassFile> listJarsIn(Path folder) throws IOException {
        List<ClassFile> files = new ArrayList<>();
        try (Stream<Path> children = Files.list(folder)) {
            for (Path jar : children.filter(child -> child.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                files.addAll(list(jar));
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        return files;
    }

    private List<ClassFile> listFolder(Path root) throws IOException {
        List<ClassFile> files = new ArrayList<>();
        Files.walkFileTree(
                root, EnumSet.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
                    @Override
                    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                        String path = root.relativize(file).toString().replace(File.separatorChar, '/');
                        if (isClass(path) && !attributes.isOther()) {
                            files.add(new ClassFile(path, file.toString(), () -> Files.newInputStream(file)));
                        }
                        return FileVisitResult.CONTINUE;
                    }

                    @Override
                    public FileVisitResult visitFileFailed(Path file, IOException fault) {
                        if (!(fault instanceof FileSystemLoopException)) {
                            onDamage.accept(file.toString(), fault);
                        }
                        return FileVisitResult.CONTINUE;
                    }
                });
        files.sort(Comparator.comparing(ClassFile::path));
        return files;
    }

    private List<ClassFile> listFatJar(JarFile jar, String origin) {
        List<ClassFile> files = new ArrayList<>(listJar(jar, origin));
        long room = MAX_NESTED_BYTES;
        for (JarEntry entry :
                jar.stream().filter(each -> each.getName().endsWith(".jar")).toList()) {
            String nested = origin + "!/" + entry.getName();
            try {
                Path copy = Files.createTempFile("polyinv", ".jar");
                try {
                    room -= unpack(jar, entry, copy, room);
                    files.addAll(listJar(open(copy, ZipFile.OPEN_READ | ZipFile.OPEN_DELETE), nested));
                } finally {
                    Files.deleteIfExists(copy);
                }
            } catch (IOException e) {
                onDamage.accept(nested, e);
            }
        }
        return files;
    }

    private static long unpack(JarFile jar, JarEntry entry, Path copy, long room) throws IOException {
        if (entry.getSize() > room) {
            throw new IOException("the nested jars pass " + (MAX_NESTED_BYTES >> 30) + " GiB, the limit for one jar");
        }
        try (InputStream from = jar.getInputStream(entry);
                OutputStream to = Files.newOutputStream(copy)) {
            return ByteStreams.limit(from, Math.max(0, entry.getSize())).transferTo(to);
        }
    }

    /** Of a multi-release jar, the versions that the running JVM would load. */
    private static List<ClassFile> listJar(JarFile jar, String origin) {
        return jar.versionedStream()
                .filter(entry -> isClass(entry.getName()))
                .map(entry -> new ClassFile(
                        belowRoot(entry.getName()),
                        origin + "!/" + entry.getRealName(),
                        () -> jar.getInputStream(entry)))
                .toList();
    }

    private JarFile open(Path path, int mode) throws IOException {
        JarFile jar = new JarFile(path.toFile(), /* verify= */ false, mode, Runtime.version());
        jars.add(jar);
        return jar;
    }

    private static boolean isClass(String path) {
        // A name that starts with "._" is macOS's metadata of another file.
        return path.endsWith(".class")
                && !path.endsWith("module-info.class")
                && !path.contains(VERSIONS)
                && !("/" + path).contains("/._");
    }

    private static String belowRoot(String path) {
        return CLASS_ROOTS.stream()
                .filter(path::startsWith)
                .findFirst()
                .map(root -> path.substring(root.length()))
                .orElse(path);
    }

    static boolean isVersioned(ClassFile file) {
        return file.origin().contains("!/" + VERSIONS);
    }

    @Override
    public void close() {
        for (JarFile jar : jars) {
            try {
                jar.close();
            } catch (IOException e) {
                onDamage.accept(jar.getName(), e);
            }
        }
    }
}
