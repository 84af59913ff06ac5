package graft.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Translates {@code src/test/graft} and the project's Java tests. The compiler then reads the result instead. */
@Mojo(name = "translate-tests", defaultPhase = LifecyclePhase.PROCESS_TEST_SOURCES, threadSafe = true,
        requiresDependencyResolution = ResolutionScope.TEST)
public final class TranslateTestsMojo extends AbstractTranslateMojo {
    public TranslateTestsMojo() {
        super(Scope.TEST);
    }
}
