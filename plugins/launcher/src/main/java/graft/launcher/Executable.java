package graft.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.ResourceBundle;

/** The {@code graft} command. */
public final class Executable {
    /** The plugins, the run-time library and the command are released together. */
    static final String VERSION = ResourceBundle.getBundle("graft.launcher.graft").getString("version");

    private static final String NAME = File.separatorChar == '\\' ? "graft.exe" : "graft";
    private static final String ADVICE = " Install Graft " + VERSION + " by running `cargo install --locked --path .`"
            + " in its checkout. Then put `graft` on the PATH, or name its file in the property `graft.executable`.";

    private final File setting;

    /** Without a {@code setting}, the command is looked for on the path. */
    public Executable(File setting) {
        this.setting = setting;
    }

    public Optional<File> find() {
        if (setting != null) {
            return Optional.of(setting).filter(Executable::canRun);
        }
        String[] folders = System.getenv().getOrDefault("PATH", "").split(File.pathSeparator);
        return Arrays.stream(folders).map(folder -> new File(folder, NAME)).filter(Executable::canRun).findFirst();
    }

    private static boolean canRun(File file) {
        return file.isFile() && file.canExecute();
    }

    /** Fails unless the command is there and has the plugin's version. */
    void check(Path scratch) throws GraftException, IOException {
        String version = String.join(" ", run("--version", scratch).output);
        if (!version.equals("graft " + VERSION)) {
            throw new GraftException(file() + " has the wrong version: it prints `" + version + "`." + ADVICE);
        }
    }

    /** What the command prints goes through files in {@code scratch}, so that no pipe can fill up. */
    Outcome run(String argument, Path scratch) throws GraftException, IOException {
        Path output = scratch.resolve("output.txt");
        Path errors = scratch.resolve("errors.txt");
        ProcessBuilder command = new ProcessBuilder(file().getPath(), argument);
        Process process = command.redirectOutput(output.toFile()).redirectError(errors.toFile()).start();
        try {
            process.getOutputStream().close();
            return new Outcome(process.waitFor(), read(output), read(errors));
        } catch (InterruptedException interruption) {
            process.destroy();
            Thread.currentThread().interrupt();
            throw new GraftException("The translation was interrupted.");
        }
    }

    private File file() throws GraftException {
        String cause = setting == null ? "There is no `graft` on the PATH." : setting + " is not a program.";
        return find().orElseThrow(() -> new GraftException(cause + ADVICE));
    }

    private static String read(Path file) throws IOException {
        return new String(Files.readAllBytes(file), UTF_8).trim();
    }

    static final class Outcome {
        final int status;
        final List<String> output;
        final String errors;

        Outcome(int status, String output, String errors) {
            this.status = status;
            this.output = Arrays.asList(output.isEmpty() ? new String[0] : output.split("\r?\n"));
            this.errors = errors;
        }
    }
}
