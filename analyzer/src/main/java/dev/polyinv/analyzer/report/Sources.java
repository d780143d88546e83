package dev.polyinv.analyzer.report;

import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the source file that a class file names: below the given roots, or else anywhere in the repository. */
public final class Sources {
    /** Keeps the search short when it starts from a folder such as a user's home. */
    private static final int MAX_FILES_SEARCHED = 200_000;

    private final List<Path> roots;
    private final Path repository;
    private final Path near;
    private final Supplier<ListMultimap<String, Path>> byName = Suppliers.memoize(this::search);

    /**
     * Looks at no file until one is asked for.
     *
     * @param roots source roots, such as {@code src/main/java}
     * @param project the folder that stands for the repository if no Git repository holds it
     * @param near where the classes are. Of two files with the same name and package, the nearer is taken
     */
    public Sources(List<Path> roots, Path project, Path near) {
        this.roots = roots.stream().map(Sources::absolute).toList();
        this.near = absolute(near);
        this.repository = Stream.iterate(absolute(project), folder -> folder != null, Path::getParent)
                .filter(folder -> Files.exists(folder.resolve(".git")))
                .findFirst()
                .orElse(absolute(project));
    }

    /** The file for a name such as {@code demo/Running.java}. A class file can't make this leave the roots. */
    public Optional<Path> find(String file) {
        try {
            return roots.stream()
                    .flatMap(root -> Stream.of(root.resolve(file).normalize()).filter(path -> path.startsWith(root)))
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .or(() -> inRepository(file));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** The path from the repository's root, with forward slashes; or the name itself, if the file isn't found there. */
    public String relative(String file) {
        return find(file).flatMap(this::fromRoot).orElse(file);
    }

    /** The same for the folder of the classes, or of their jar, whose own name changes with its version; or nothing. */
    String classFolder() {
        return fromRoot(Files.isRegularFile(near) ? near.resolveSibling("") : near)
                .orElse("");
    }

    private Optional<String> fromRoot(Path path) {
        return path.startsWith(repository)
                ? Optional.of(repository.relativize(path).toString().replace(File.separatorChar, '/'))
                : Optional.empty();
    }

    private Optional<Path> inRepository(String file) {
        return byName.get().get(file.substring(file.lastIndexOf('/') + 1)).stream()
                .filter(path -> path.endsWith(file))
                .min(Comparator.comparingInt(this::distance).thenComparing(Comparator.naturalOrder()));
    }

    /** How many folders one must climb from the classes to get to this file. */
    private int distance(Path path) {
        return (int) Stream.iterate(near, folder -> folder != null && !path.startsWith(folder), Path::getParent)
                .count();
    }

    private ListMultimap<String, Path> search() {
        ListMultimap<String, Path> found = ArrayListMultimap.create();
        try {
            Files.walkFileTree(repository, new SimpleFileVisitor<>() {
                private int visited;

                @Override
                public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                    String name = String.valueOf(folder.getFileName());
                    return !folder.equals(repository) && (name.startsWith(".") || name.equals("node_modules"))
                            ? FileVisitResult.SKIP_SUBTREE
                            : FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path path, BasicFileAttributes attributes) {
                    if (attributes.isRegularFile() && !path.toString().endsWith(".class")) {
                        found.put(path.getFileName().toString(), path);
                    }
                    return ++visited < MAX_FILES_SEARCHED ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path path, IOException unreadable) {
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException unreadable) {
            // Reports do without a source that isn't found.
        }
        return found;
    }

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }
}
