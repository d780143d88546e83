package dev.polyinv.campaign;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.polyinv.campaign.client.subject.Subject;
import dev.polyinv.campaign.client.subject.Subjects;
import dev.polyinv.campaign.run.Compilers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Compiles subjects in batches, and hands on each in a folder of its own, so that no neighbour changes its verdict. */
final class CompiledSubjects {
    private static final int SEEDS_PER_ROUND = 400;

    record Compiled(Subject subject, Path classes, List<String> classNames) {}

    private CompiledSubjects() {}

    static <R> List<R> map(List<Long> seeds, Path scratch, Cores.Task<Compiled, R> task) {
        List<R> results = new ArrayList<>();
        for (List<Long> round : Lists.partition(seeds, SEEDS_PER_ROUND)) {
            List<List<Subject>> batches = List.copyOf(round.stream()
                    .map(Subjects::generate)
                    .collect(groupingBy(Subject::toolchain, TreeMap::new, toList()))
                    .values());
            Cores.map(batches, batch -> mapBatch(batch, scratch, task)).forEach(results::addAll);
            System.out.printf("%d of %d subjects%n", results.size(), seeds.size());
        }
        return results;
    }

    private static <R> List<R> mapBatch(List<Subject> batch, Path scratch, Cores.Task<Compiled, R> task)
            throws Exception {
        Path folder = Files.createTempDirectory(scratch, "subjects");
        Path classes = Compilers.compile(
                batch.stream().collect(toMap(subject -> Subject.packageName(subject.seed()), Subject::source)),
                batch.get(0).toolchain(),
                folder);
        List<R> results = new ArrayList<>();
        for (Subject subject : batch) {
            results.add(task.run(separate(subject, classes, folder)));
        }
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        return results;
    }

    private static Compiled separate(Subject subject, Path classes, Path folder) throws IOException {
        String name = Subject.packageName(subject.seed());
        Path root = Files.createDirectory(folder.resolve(name));
        try (Stream<Path> files = Files.list(Files.move(classes.resolve(name), root.resolve(name)))) {
            return new Compiled(
                    subject,
                    root,
                    files.map(file -> name + "." + MoreFiles.getNameWithoutExtension(file))
                            .sorted()
                            .toList());
        }
    }
}
