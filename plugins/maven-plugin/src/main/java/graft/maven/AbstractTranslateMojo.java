package graft.maven;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.singleton;

import graft.launcher.Executable;
import graft.launcher.GraftException;
import graft.launcher.Message;
import graft.launcher.Translation;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.inject.Inject;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.ToolchainManager;
import org.codehaus.plexus.util.DirectoryScanner;

/** The work of both goals. */
abstract class AbstractTranslateMojo extends AbstractMojo {
    /** The {@code graft} command. By default it is looked for on the path. */
    @Parameter(property = "graft.executable")
    private File executable;

    /** Whether the program is lowered to Java 1.4. */
    @Parameter(property = "graft.erase", defaultValue = "false")
    private boolean erase;

    /** The source files, and folders of them, that count as compiled Java and are written out unchanged. */
    @Parameter(property = "graft.plain")
    private List<File> plain = new ArrayList<>();

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    private MavenProject project;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    private MavenSession session;

    @Inject
    private ToolchainManager toolchains;

    private final Scope scope;

    AbstractTranslateMojo(Scope scope) {
        this.scope = scope;
    }

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        CompilerSettings compiler = new CompilerSettings(session, project, scope);
        if (compiler.isSkipped()) {
            getLog().info("Not translating, as nothing is to be compiled");
            return;
        }
        try {
            List<File> sources = sourcesIn(takeRoots(compiler), compiler);
            translate(sources, compiler);
            if (!sources.isEmpty()) {
                scope.addRoot(project, scope.output(project).getPath());
                scope.addResources(project);
            }
        } catch (GraftException failure) {
            throw new MojoFailureException(failure.getMessage(), failure);
        } catch (IOException | DependencyResolutionRequiredException cause) {
            throw new MojoExecutionException("Cannot translate " + project.getId(), cause);
        }
    }

    /** Takes the source roots from the compiler, which would otherwise meet each class twice. */
    private Set<File> takeRoots(CompilerSettings compiler) {
        Set<File> roots = new LinkedHashSet<>();
        roots.add(new File(project.getBasedir(), "src/" + scope.folder + "/graft"));
        // `mvn compile test` runs the goal twice on one project.
        String key = "graft.roots." + scope.folder;
        Object takenBefore = project.getContextValue(key);
        Collections.addAll(roots, takenBefore == null ? new File[0] : (File[]) takenBefore);
        for (String root : new ArrayList<>(scope.roots(project))) {
            File folder = new File(root);
            if (!folder.equals(scope.output(project)) && !folder.equals(compiler.processorOutput())) {
                roots.add(folder);
                scope.removeRoot(project, root);
            }
        }
        project.setContextValue(key, roots.toArray(new File[0]));
        return roots;
    }

    private static List<File> sourcesIn(Set<File> roots, CompilerSettings compiler) {
        List<String> includes = new ArrayList<>(compiler.includes());
        includes.add("**/*.graft");
        List<File> sources = new ArrayList<>();
        roots.stream().filter(File::isDirectory).forEach(root -> {
            DirectoryScanner scanner = new DirectoryScanner();
            scanner.setBasedir(root);
            scanner.setIncludes(includes.toArray(new String[0]));
            scanner.setExcludes(compiler.excludes().toArray(new String[0]));
            scanner.addDefaultExcludes();
            scanner.scan();
            Arrays.stream(scanner.getIncludedFiles()).filter(name -> name.endsWith(".java") || name.endsWith(".graft"))
                    .forEach(name -> sources.add(new File(root, name)));
        });
        return sources;
    }

    private void translate(List<File> sources, CompilerSettings compiler)
            throws GraftException, IOException, DependencyResolutionRequiredException {
        File output = scope.output(project);
        File jdk = compiler.jdk(toolchains);
        List<File> classPath = scope.classPath(project);
        Executable graft = new Executable(executable);
        Translation translation = new Translation(sources, classPath, output, Translation.encoding(compiler.encoding()))
                .option("--jdk", jdk.getPath())
                .option("--release", compiler.release())
                .flag("--erase", erase)
                .plain(plain)
                .flag("--match-class-files", true);
        File scratch = new File(project.getBuild().getDirectory(), "graft/" + scope.folder);
        if (sources.isEmpty()) {
            getLog().info("No sources to translate");
            translation.run(graft, scratch, this::log);
            return;
        }

        List<File> files = new ArrayList<>(sources);
        files.addAll(classPath);
        files.add(new File(jdk, "release"));
        graft.find().ifPresent(files::add);
        // Taken first, so that a file that is saved during the run counts as changed at the next.
        String inputs = translation.arguments() + "\n" + Fingerprint.of(files);
        Path record = scratch.toPath().resolve("fingerprint.txt");
        if (Files.exists(record) && Arrays.equals(Files.readAllBytes(record), withOutput(inputs))) {
            getLog().info("Nothing to translate - all files are up to date");
            return;
        }
        getLog().info("Translating " + sources.size() + (sources.size() == 1 ? " source file to " : " source files to ")
                + project.getBasedir().toPath().relativize(output.toPath()));
        Files.deleteIfExists(record);
        translation.run(graft, scratch, this::log);
        Files.write(record, withOutput(inputs));
    }

    private byte[] withOutput(String inputs) throws IOException {
        return (inputs + Fingerprint.of(singleton(scope.output(project)))).getBytes(UTF_8);
    }

    private void log(Message message) {
        String text = message.format("%s:[%d,%d]");
        if (message.isError()) {
            getLog().error(text);
        } else {
            getLog().warn(text);
        }
    }
}
