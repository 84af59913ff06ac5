package graft.launcher;

import java.util.Locale;

/** Some words about a place in a source. */
class Remark {
    String message;
    private String file;
    private int line;
    private int column;

    final String place(String format, String severity) {
        return String.format(Locale.ROOT, format, file, line, column, severity);
    }
}
