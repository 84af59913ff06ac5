package graft.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.model.Build;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;

/** Main code or tests. Maven has two of every name and method. */
enum Scope {
    MAIN("main", "generated-sources", "annotations"),
    TEST("test", "generated-test-sources", "test-annotations");

    final String folder;
    private final String generated;
    private final String processed;

    Scope(String folder, String generated, String processed) {
        this.folder = folder;
        this.generated = generated;
        this.processed = processed;
    }

    <T> T pick(T main, T test) {
        return this == MAIN ? main : test;
    }

    File output(MavenProject project) {
        return new File(project.getBuild().getDirectory(), generated + "/graft");
    }

    /** Where annotation processors write, unless the compiler is told otherwise. */
    File processorOutput(MavenProject project) {
        return new File(project.getBuild().getDirectory(), generated + "/" + processed);
    }

    /** Without the classes of the last build, whose implementations would overlap with their own sources. */
    List<File> classPath(MavenProject project) throws DependencyResolutionRequiredException {
        List<File> entries = new ArrayList<>();
        for (String entry : this == MAIN ? project.getCompileClasspathElements() : project.getTestClasspathElements()) {
            entries.add(new File(entry));
        }
        Build build = project.getBuild();
        entries.remove(new File(pick(build.getOutputDirectory(), build.getTestOutputDirectory())));
        return entries;
    }

    List<String> roots(MavenProject project) {
        return pick(project.getCompileSourceRoots(), project.getTestCompileSourceRoots());
    }

    void addRoot(MavenProject project, String root) {
        if (this == MAIN) {
            project.addCompileSourceRoot(root);
        } else {
            project.addTestCompileSourceRoot(root);
        }
    }

    /** What the translation has for native images goes into the jar. */
    void addResources(MavenProject project) {
        Resource resource = new Resource();
        resource.setDirectory(output(project).getPath());
        resource.addInclude("META-INF/**");
        if (this == MAIN) {
            project.addResource(resource);
        } else {
            project.addTestResource(resource);
        }
    }

    void removeRoot(MavenProject project, String root) {
        try {
            String method = pick("removeCompileSourceRoot", "removeTestCompileSourceRoot");
            MavenProject.class.getMethod(method, String.class).invoke(project, root);
        } catch (ReflectiveOperationException olderMaven) {
            // A Maven without those methods lets the list be changed.
            roots(project).remove(root);
        }
    }
}
