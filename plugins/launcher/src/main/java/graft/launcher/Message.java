package graft.launcher;

import java.util.List;

/** An error or a warning, as {@code --message-format json} prints it. */
public final class Message extends Remark {
    private String severity;
    private String code;
    private List<Remark> labels;
    private List<String> notes;
    private String help;

    private Message() {}

    public boolean isError() {
        return severity.equals("error");
    }

    /**
     * The text, in the style of a build tool's compiler errors.
     *
     * @param place the format of a place, whose arguments are the file, the line, the column and the severity
     */
    public String format(String place) {
        StringBuilder text = new StringBuilder(place(place, severity) + " [" + code + "] " + message);
        labels.forEach(label -> text.append("\n  ").append(label.place(place, "note") + " " + label.message));
        notes.forEach(note -> text.append("\n  note: ").append(note));
        return help == null ? text.toString() : text + "\n  help: " + help;
    }
}
