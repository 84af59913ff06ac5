package graft.launcher;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.gson.Gson;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One call of {@code graft translate}. */
public final class Translation {
    private static final int ERRORS_IN_PROGRAM = 1;

    private final Collection<File> sources;
    private final Collection<File> classPath;
    private final File output;
    private final Charset encoding;
    private final List<String> options = new ArrayList<>();

    /** The folder {@code output} belongs to this translation alone. */
    public Translation(Collection<File> sources, Collection<File> classPath, File output, Charset encoding) {
        this.sources = sources;
        this.classPath = classPath;
        this.output = output;
        this.encoding = encoding;
    }

    /** The encoding in which javac reads, given the build's setting, which may be null. */
    public static Charset encoding(String setting) {
        if (setting != null) {
            return Charset.forName(setting);
        }
        // ASCII means only that no locale is set. As UTF-8, the other bytes reach javac as they were written.
        return Charset.defaultCharset().equals(US_ASCII) ? UTF_8 : Charset.defaultCharset();
    }

    /** Passes {@code option} on, unless its value is null or empty. */
    public Translation option(String option, String value) {
        if (value != null && !value.isEmpty()) {
            Collections.addAll(options, option, value);
        }
        return this;
    }

    public Translation flag(String flag, boolean isSet) {
        if (isSet) {
            options.add(flag);
        }
        return this;
    }

    /** Lets the sources that are among these files and folders count as compiled Java. */
    public Translation plain(Collection<File> places) {
        sources.stream().filter(source -> isAmong(source, places)).map(File::getAbsolutePath).sorted()
                .forEach(source -> option("--plain", source));
        return this;
    }

    /** Whether a file is one of these, or lies in one of them. */
    public static boolean isAmong(File file, Collection<File> places) {
        Path path = file.toPath().toAbsolutePath().normalize();
        return places.stream().anyMatch(place -> path.startsWith(place.toPath().toAbsolutePath().normalize()));
    }

    public List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        Collections.addAll(arguments, "translate", "-d", output.getAbsolutePath(), "--encoding", encoding.name());
        Collections.addAll(arguments, "--runtime", "external", "--message-format", "json");
        String path = classPath.stream().map(File::getAbsolutePath).collect(joining(File.pathSeparator));
        arguments.add("--class-path=" + path);
        if (sources.stream().anyMatch(source -> source.getName().equals("module-info.java"))) {
            arguments.add("--module-path=" + path);
        }
        arguments.addAll(options);
        sources.stream().map(File::getAbsolutePath).sorted().forEach(arguments::add);
        return arguments;
    }

    /** Brings the output up to date. With no source, the command need not be installed. */
    public void run(Executable graft, File scratch, Consumer<Message> listener) throws GraftException {
        try {
            if (sources.isEmpty()) {
                for (Path path : written()) {
                    Files.delete(path);
                }
                return;
            }
            translate(graft, Files.createDirectories(scratch.toPath()), listener);
            if (!hasRuntime() && needsRuntime()) {
                throw new GraftException("The translated code needs Graft's run-time library."
                        + " Add the dependency graft:graft-runtime:" + Executable.VERSION + ".");
            }
        } catch (IOException cause) {
            throw new GraftException("Cannot translate into " + output, cause);
        }
    }

    private void translate(Executable graft, Path scratch, Consumer<Message> listener)
            throws GraftException, IOException {
        graft.check(scratch);
        // A command line has no room for a long class path.
        Path arguments = scratch.resolve("arguments.txt");
        Files.write(arguments, arguments().stream().map(Translation::quote).collect(toList()), UTF_8);
        Executable.Outcome outcome = graft.run("@" + arguments, scratch);

        Gson gson = new Gson();
        List<Message> messages = outcome.output.stream().map(it -> gson.fromJson(it, Message.class)).collect(toList());
        messages.forEach(listener);
        if (outcome.status == ERRORS_IN_PROGRAM) {
            long errors = messages.stream().filter(Message::isError).count();
            throw new GraftException("Graft found " + errors + (errors == 1 ? " error" : " errors")
                    + "; see above. `graft explain CODE` gives the rule behind a code.");
        } else if (outcome.status != 0) {
            throw new GraftException("graft ended with status " + outcome.status + ": " + outcome.errors);
        }
    }

    private static String quote(String word) {
        return '"' + word.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\r", "\\r") + '"';
    }

    private boolean hasRuntime() throws IOException {
        List<URL> urls = new ArrayList<>();
        for (File entry : classPath) {
            urls.add(entry.toURI().toURL());
        }
        try (URLClassLoader loader = new URLClassLoader(urls.toArray(new URL[0]), null)) {
            return loader.findResource("graft/runtime/RT.class") != null;
        }
    }

    /** Without the library, javac would report every reference to it. */
    private boolean needsRuntime() throws IOException {
        for (Path path : written()) {
            String text = path.toString().endsWith(".java") ? new String(Files.readAllBytes(path), encoding) : "";
            if (text.contains("graft.runtime.")) {
                return true;
            }
        }
        return false;
    }

    /** All that is in the output folder, with a folder after its contents. */
    private List<Path> written() throws IOException {
        try (Stream<Path> paths = output.exists() ? Files.walk(output.toPath()).skip(1) : Stream.empty()) {
            return paths.sorted(Comparator.reverseOrder()).collect(toList());
        }
    }
}
