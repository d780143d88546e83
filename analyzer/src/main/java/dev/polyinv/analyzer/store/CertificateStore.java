package dev.polyinv.analyzer.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.polyinv.analyzer.files.AtomicFile;
import dev.polyinv.analyzer.files.FileFaults;
import dev.polyinv.analyzer.files.Release;
import dev.polyinv.check.Proof;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A folder with one file for each proved statement. Threads and processes may share it, since each file is replaced
 * whole. The message of each {@link IOException} is meant for users.
 */
public final class CertificateStore {
    /** Room for four variables at degree 10, whose squares have some millions of coefficients. */
    private static final long MAX_MEBIBYTES = 256;

    /** For a node of the JSON tree and the value that is made of it, with room left for the checker. */
    private static final long BYTES_PER_TOKEN = 80;

    private final Path folder;

    private CertificateStore(Path folder) {
        this.folder = folder;
    }

    public static CertificateStore open(Path folder, boolean create) throws IOException {
        String refusal = "cannot use " + folder + " for certificates: ";
        if (!Files.isDirectory(folder)) {
            if (!create) {
                throw new IOException(refusal + (Files.exists(folder) ? "it is a file." : "there is no such folder."));
            }
            try {
                Files.createDirectories(folder);
            } catch (IOException e) {
                throw new IOException(refusal + FileFaults.describe(e) + ".", e);
            }
        }
        return new CertificateStore(folder);
    }

    public Path file(Statement statement) {
        return folder.resolve(statement.fileName());
    }

    /** Empty if there is no file. A file that can't be used is an exception. */
    public Optional<Stored> read(Statement statement) throws IOException {
        Path file = file(statement);
        try (InputStream in = Files.newInputStream(file)) {
            requireRoom(file);
            CertificateFile content = parse(in);
            if (!content.statement().equals(statement)) {
                throw new IOException("it is for another property");
            }
            return Optional.of(new Stored(content));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        } catch (JsonProcessingException e) {
            throw new IOException("the certificate " + file + " is damaged: " + RecordJson.describe(e) + ".", e);
        } catch (IOException e) {
            throw new IOException("the certificate " + file + " can't be used: " + FileFaults.describe(e) + ".", e);
        }
    }

    private static void requireRoom(Path file) throws IOException {
        long size = Files.size(file);
        if (size > MAX_MEBIBYTES << 20) {
            throw new IOException("it is larger than " + MAX_MEBIBYTES + " MiB");
        }
        long heap = Runtime.getRuntime().maxMemory();
        // A token takes at least one byte, so a small file needs no count.
        if (size * BYTES_PER_TOKEN > heap) {
            try (InputStream in = Files.newInputStream(file)) {
                long needed = size + BYTES_PER_TOKEN * RecordJson.countTokens(in);
                if (needed > heap) {
                    throw new IOException("reading it takes about " + (needed >> 20) + " MiB, and Java has "
                            + (heap >> 20) + " MiB. Raise -Xmx");
                }
            }
        }
    }

    private static CertificateFile parse(InputStream in) throws IOException {
        JsonNode tree = RecordJson.parse(in);
        if (!tree.path("format").asText().equals(CertificateFile.FORMAT)) {
            throw new IOException(tree.isMissingNode() ? "it is empty" : "it isn't a polyinv certificate");
        }
        // Each version only adds to the one before it.
        int version = tree.path("version").asInt();
        if (version < 1 || version > CertificateFile.VERSION) {
            throw new IOException("its format has version " + version + ", and this release reads versions 1 to "
                    + CertificateFile.VERSION);
        }
        return RecordJson.bind(tree, CertificateFile.class);
    }

    public void write(Statement statement, SearchRecord search, Proof proof) throws IOException {
        CertificateFile content = new CertificateFile(
                CertificateFile.FORMAT,
                CertificateFile.VERSION,
                Release.VERSION,
                statement,
                search,
                proof.bound(),
                RecordJson.tree(new CertificateFile.Model(proof.known().system(), proof.property())),
                proof.certificate().facts());
        AtomicFile.write(file(statement), out -> RecordJson.write(content, out));
    }
}
