import java.io.*;

class Resources {
    final StringWriter field = new StringWriter();

    void existingAndNew(Reader existing) throws IOException {
        try (existing; var other = new BufferedReader(existing)) {
            other.readLine();
        }
        try (var first = new StringReader(""); this.field; existing; var last = new LineNumberReader(first)) {
            last.getLineNumber();
        }
    }
}
