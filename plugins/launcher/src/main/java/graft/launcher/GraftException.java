package graft.launcher;

/** Why a translation failed, in words for the user. */
public final class GraftException extends Exception {
    private static final long serialVersionUID = 1;

    GraftException(String message) {
        super(message);
    }

    GraftException(String message, Throwable cause) {
        super(message + ": " + cause, cause);
    }
}
