package graft.gradle;

import java.util.Collections;

/** The block {@code graft { .. }} of a build script. */
public class GraftExtension {
    private Object executable;
    private boolean erase;
    private Object plain = Collections.emptyList();

    /** Settings start from the project's properties of their names, such as {@code graft.erase}. */
    public GraftExtension() {}

    /** The {@code graft} command, as anything that {@code file(..)} takes. If null, it is looked for on the path. */
    public Object getExecutable() {
        return executable;
    }

    public void setExecutable(Object executable) {
        this.executable = executable;
    }

    /** Whether the program is lowered to Java 1.4. */
    public boolean getErase() {
        return erase;
    }

    public void setErase(boolean erase) {
        this.erase = erase;
    }

    /** The sources that count as compiled Java: files and folders, as anything that {@code files(..)} takes. */
    public Object getPlain() {
        return plain;
    }

    public void setPlain(Object plain) {
        this.plain = plain;
    }
}
