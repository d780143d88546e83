package dev.polyinv.campaign.client;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** The classes under test, read once and loaded anew for each run. One thread uses it. */
public final class Classes implements AutoCloseable {
    private final URLClassLoader files;
    private final Map<String, Optional<ClassNode>> nodes = new HashMap<>();
    private final Map<String, Optional<byte[]>> instrumented = new HashMap<>();

    /** Each path is a jar or a folder of classes. */
    public Classes(List<Path> paths) throws IOException {
        URL[] urls = new URL[paths.size()];
        for (int k = 0; k < urls.length; k++) {
            urls[k] = paths.get(k).toUri().toURL();
        }
        files = new URLClassLoader(urls, null);
    }

    Optional<ClassNode> find(String internalName) {
        return nodes.computeIfAbsent(internalName, this::read);
    }

    Optional<MethodNode> find(Executable executable) {
        String signature = executable instanceof Method method
                ? method.getName() + Type.getMethodDescriptor(method)
                : "<init>" + Type.getConstructorDescriptor((Constructor<?>) executable);
        return find(Type.getInternalName(executable.getDeclaringClass())).stream()
                .flatMap(type -> type.methods.stream())
                .filter(method -> signature.equals(method.name + method.desc))
                .findFirst();
    }

    private Optional<ClassNode> read(String internalName) {
        URL file = SafeCalls.isJdk(internalName) ? null : files.findResource(internalName + ".class");
        if (file == null) {
            return Optional.empty();
        }
        try {
            URLConnection connection = file.openConnection();
            try (InputStream in = connection.getInputStream()) {
                ClassNode type = new ClassNode();
                new ClassReader(in).accept(type, 0);
                return Optional.of(type);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** No initialiser has run in a new loader. */
    ClassLoader newLoader(boolean assertions) {
        Loader loader = new Loader();
        loader.setDefaultAssertionStatus(assertions);
        return loader;
    }

    @Override
    public void close() throws IOException {
        files.close();
    }

    final class Loader extends ClassLoader {
        private Loader() {
            super(getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (name.equals(Hooks.class.getName())) {
                return Hooks.class;
            }
            byte[] bytes = instrumented
                    .computeIfAbsent(
                            name, key -> read(key.replace('.', '/')).map(new Instrumenter(Classes.this)::instrument))
                    .orElseThrow(() -> new ClassNotFoundException(name));
            return defineClass(name, bytes, 0, bytes.length);
        }
    }
}
