package graft.maven;

import static java.nio.file.FileVisitOption.FOLLOW_LINKS;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Set;
import java.util.TreeSet;

/** A text that changes when one of some files does. Maven keeps no record of a goal's inputs. */
final class Fingerprint {
    private Fingerprint() {}

    /** In a folder only Java and class files count, since resources are copied again at every build. */
    static String of(Collection<File> filesAndFolders) throws IOException {
        Set<String> lines = new TreeSet<>();
        for (File file : filesAndFolders) {
            Path root = file.toPath();
            Files.walkFileTree(root, EnumSet.of(FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<Path>() {
                @Override
                public FileVisitResult visitFile(Path path, BasicFileAttributes attributes) {
                    if (path.equals(root) || path.toString().endsWith(".class") || path.toString().endsWith(".java")) {
                        // The compiler plugin rounds the times of class files to milliseconds.
                        long time = attributes.lastModifiedTime().toMillis();
                        lines.add(path + " " + attributes.size() + " " + time + "\n");
                    }
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path path, IOException absentOrCircular) {
                    return FileVisitResult.CONTINUE;
                }
            });
        }
        return String.join("", lines);
    }
}
