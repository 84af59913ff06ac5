package graft.gradle;

import graft.launcher.Translation;
import java.util.concurrent.Callable;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.file.FileTree;
import org.gradle.api.plugins.JavaPlugin;
import org.gradle.api.tasks.Copy;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.api.tasks.javadoc.Javadoc;

/** Puts a translation between each source set's files and its compiler. */
public final class GraftPlugin implements Plugin<Project> {
    @Override
    public void apply(Project project) {
        project.getPluginManager().apply(JavaPlugin.class);
        GraftExtension settings = project.getExtensions().create("graft", GraftExtension.class);
        settings.setExecutable(project.findProperty("graft.executable"));
        settings.setErase(Boolean.parseBoolean(String.valueOf(project.findProperty("graft.erase"))));
        Object plain = project.findProperty("graft.plain");
        if (plain != null && !plain.toString().isEmpty()) {
            settings.setPlain(plain.toString().split(","));
        }
        // Old and new versions of Gradle have no other way to the source sets in common.
        ((SourceSetContainer) project.property("sourceSets")).all(set -> translate(project, set, settings));
    }

    // `TaskContainer.create` is deprecated, but what replaces it is missing from Gradle 4.4.
    @SuppressWarnings("deprecation")
    private static void translate(Project project, SourceSet set, GraftExtension settings) {
        set.getJava().srcDir("src/" + set.getName() + "/graft");
        set.getJava().getFilter().include("**/*.graft");
        JavaCompile compile = (JavaCompile) project.getTasks().getByName(set.getCompileJavaTaskName());
        CompilerSettings compiler = new CompilerSettings(compile);

        GraftTranslate task = project.getTasks().create(set.getTaskName("translate", "Graft"), GraftTranslate.class);
        task.setDescription("Translates the " + set.getName() + " sources to plain Java.");
        task.getSources().from(set.getJava());
        task.getClasspath().from((Callable<Object>) compile::getClasspath);
        task.getRelease().set(project.provider(compiler::release));
        task.getEncoding().set(project.provider(() -> Translation.encoding(compile.getOptions().getEncoding()).name()));
        task.getJdk().set(project.provider(compiler::jdk));
        task.getErase().set(project.provider(settings::getErase));
        task.getPlain().from((Callable<Object>) settings::getPlain);
        task.getExecutable().set(project.provider(
                () -> settings.getExecutable() == null ? null : project.file(settings.getExecutable())));
        task.getOutput().set(project.getLayout().getBuildDirectory()
                .dir("generated/sources/graft/" + set.getName()).map(folder -> folder.getAsFile()));

        FileTree output = project.files(task.getOutput()).builtBy(task).getAsFileTree();
        FileTree java = output.matching(files -> files.include("**/*.java"));
        compile.setSource(java);
        ((Copy) project.getTasks().getByName(set.getProcessResourcesTaskName()))
                .from(output.matching(files -> files.include("META-INF/**")));
        String javadoc = set.getTaskName(null, "javadoc");
        project.getTasks().withType(Javadoc.class).matching(other -> other.getName().equals(javadoc))
                .all(other -> other.setSource(java));
    }
}
