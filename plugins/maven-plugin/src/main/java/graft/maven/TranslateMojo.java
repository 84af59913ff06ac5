package graft.maven;

import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Translates {@code src/main/graft} and the project's Java sources. The compiler then reads the result instead. */
@Mojo(name = "translate", defaultPhase = LifecyclePhase.PROCESS_SOURCES, threadSafe = true,
        requiresDependencyResolution = ResolutionScope.COMPILE)
public final class TranslateMojo extends AbstractTranslateMojo {
    public TranslateMojo() {
        super(Scope.MAIN);
    }
}
