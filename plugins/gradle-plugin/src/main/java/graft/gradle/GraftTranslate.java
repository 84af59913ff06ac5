package graft.gradle;

import graft.launcher.Executable;
import graft.launcher.GraftException;
import graft.launcher.Message;
import graft.launcher.Translation;
import java.io.File;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.Set;
import org.gradle.api.DefaultTask;
import org.gradle.api.GradleException;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.logging.LogLevel;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;

/** Translates one source set. No input and no output holds an absolute path, so a cached result fits any checkout. */
@CacheableTask
public class GraftTranslate extends DefaultTask {
    private final ConfigurableFileCollection sources = getProject().files();
    private final ConfigurableFileCollection classpath = getProject().files();
    private final ConfigurableFileCollection plain = getProject().files();
    private final Property<String> release = getProject().getObjects().property(String.class);
    private final Property<String> encoding = getProject().getObjects().property(String.class);
    private final Property<Boolean> erase = getProject().getObjects().property(Boolean.class);
    private final Property<File> jdk = getProject().getObjects().property(File.class);
    private final Property<File> executable = getProject().getObjects().property(File.class);
    private final Property<File> output = getProject().getObjects().property(File.class);

    /** The plugin creates one for each source set. */
    @SuppressWarnings("this-escape")
    public GraftTranslate() {}

    @InputFiles
    @PathSensitive(PathSensitivity.RELATIVE)
    public ConfigurableFileCollection getSources() {
        return sources;
    }

    /** The files and folders whose sources count as compiled Java. */
    @Internal
    public ConfigurableFileCollection getPlain() {
        return plain;
    }

    /** The sources that are among those. */
    @InputFiles
    @PathSensitive(PathSensitivity.NAME_ONLY)
    public Set<File> getPlainSources() {
        Set<File> places = plain.getFiles();
        Set<File> found = new HashSet<>(places.isEmpty() ? places : sources.getFiles());
        found.removeIf(source -> !Translation.isAmong(source, places));
        return found;
    }

    @Classpath
    public ConfigurableFileCollection getClasspath() {
        return classpath;
    }

    /** Empty for the JDK's own. */
    @Input
    public Property<String> getRelease() {
        return release;
    }

    @Input
    public Property<String> getEncoding() {
        return encoding;
    }

    @Input
    public Property<Boolean> getErase() {
        return erase;
    }

    @Internal
    public Property<File> getJdk() {
        return jdk;
    }

    /** Without a value, the command is looked for on the path. */
    @Internal
    public Property<File> getExecutable() {
        return executable;
    }

    /** The command, and the file that has the JDK's version. Their contents count, and their places do not. */
    @InputFiles
    @PathSensitive(PathSensitivity.NONE)
    public Set<File> getTools() {
        Set<File> tools = new HashSet<>();
        tools.add(new File(jdk.get(), "release"));
        new Executable(executable.getOrNull()).find().ifPresent(tools::add);
        return tools;
    }

    @OutputDirectory
    public Property<File> getOutput() {
        return output;
    }

    @TaskAction
    public void translate() {
        Charset charset = Charset.forName(encoding.get());
        try {
            new Translation(sources.getFiles(), classpath.getFiles(), output.get(), charset)
                    .option("--jdk", jdk.get().getPath())
                    .option("--release", release.get())
                    .flag("--erase", erase.get())
                    .plain(plain.getFiles())
                    .run(new Executable(executable.getOrNull()), getTemporaryDir(), this::log);
        } catch (GraftException failure) {
            throw new GradleException(failure.getMessage(), failure.getCause());
        }
    }

    private void log(Message message) {
        getLogger().log(message.isError() ? LogLevel.ERROR : LogLevel.WARN, message.format("%1$s:%2$d: %4$s:"));
    }
}
