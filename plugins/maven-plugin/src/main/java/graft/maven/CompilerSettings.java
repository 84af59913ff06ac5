package graft.maven;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.Toolchain;
import org.apache.maven.toolchain.ToolchainManager;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** What the compiler plugin will be told, so that Graft sees the program that javac will. */
final class CompilerSettings {
    private final MavenSession session;
    private final MavenProject project;
    private final Scope scope;

    CompilerSettings(MavenSession session, MavenProject project, Scope scope) {
        this.session = session;
        this.project = project;
        this.scope = scope;
    }

    String release() {
        String forTests = scope.pick(null, value("testRelease", "maven.compiler.testRelease"));
        return forTests != null ? forTests : value("release", "maven.compiler.release");
    }

    String encoding() {
        return value("encoding", "encoding", "project.build.sourceEncoding");
    }

    List<String> includes() {
        List<String> patterns = patterns(scope.pick("includes", "testIncludes"));
        return patterns.isEmpty() ? Arrays.asList("**/*.java") : patterns;
    }

    List<String> excludes() {
        return patterns(scope.pick("excludes", "testExcludes"));
    }

    File processorOutput() {
        String folder = value(scope.pick("generatedSourcesDirectory", "generatedTestSourcesDirectory"));
        return folder == null ? scope.processorOutput(project) : project.getBasedir().toPath().resolve(folder).toFile();
    }

    boolean isSkipped() {
        return Boolean.parseBoolean(scope.pick(value("skipMain", "maven.main.skip"), value("skip", "maven.test.skip")));
    }

    /** The compiler's toolchain, else the project's, else the JDK that runs Maven. */
    File jdk(ToolchainManager toolchains) {
        Map<String, String> wanted = children("jdkToolchain").collect(toMap(Xpp3Dom::getName, Xpp3Dom::getValue));
        List<Toolchain> own = wanted.isEmpty() ? emptyList() : toolchains.getToolchains(session, "jdk", wanted);
        Toolchain toolchain = own.isEmpty() ? toolchains.getToolchainFromBuildContext("jdk", session) : own.get(0);
        String javac = toolchain == null ? null : toolchain.findTool("javac");
        return new File(javac == null ? System.getProperty("java.home") : new File(javac).getParentFile().getParent());
    }

    /** That of the element, else of the first property that is set, else null. */
    private String value(String element, String... properties) {
        Stream<String> configured = Stream.of(element(element).map(Xpp3Dom::getValue).orElse(null));
        Stream<String> values = Stream.concat(configured, Arrays.stream(properties).map(this::property));
        // A reference to a property that is not set stays in the text.
        return values.filter(it -> it != null && !it.isEmpty() && !it.startsWith("${")).findFirst().orElse(null);
    }

    private String property(String name) {
        return Stream.of(session.getUserProperties(), session.getSystemProperties(), project.getProperties())
                .map(properties -> properties.getProperty(name)).filter(Objects::nonNull).findFirst().orElse(null);
    }

    private List<String> patterns(String element) {
        return children(element).map(Xpp3Dom::getValue).filter(Objects::nonNull).collect(toList());
    }

    private Stream<Xpp3Dom> children(String element) {
        return Arrays.stream(element(element).map(Xpp3Dom::getChildren).orElse(new Xpp3Dom[0]));
    }

    private Optional<Xpp3Dom> element(String name) {
        Plugin compiler = project.getPlugin("org.apache.maven.plugins:maven-compiler-plugin");
        if (compiler == null) {
            return Optional.empty();
        }
        String execution = scope.pick("default-compile", "default-testCompile");
        return Stream.of(compiler.getExecutionsAsMap().get(execution), compiler)
                .filter(Objects::nonNull).map(ConfigurationContainer::getConfiguration)
                .filter(Objects::nonNull).map(configuration -> ((Xpp3Dom) configuration).getChild(name))
                .filter(Objects::nonNull).findFirst();
    }
}
