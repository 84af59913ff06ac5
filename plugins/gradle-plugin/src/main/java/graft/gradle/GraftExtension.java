package graft.gradle;

/** The block {@code graft { .. }} of a build script. */
public class GraftExtension {
    private Object executable;
    private boolean erase;

    /** Settings start from the project's properties {@code graft.executable} and {@code graft.erase}. */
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
}
