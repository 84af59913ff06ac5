import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.spi.ToolProvider;

/**
 * Runs javac once for each line of tab-separated arguments on standard input.
 * Each answer is javac's messages, a line with its exit status, and a zero byte.
 */
final class JavacServer {
    private JavacServer() {}

    public static void main(String[] args) throws IOException {
        ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
        var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String request; (request = requests.readLine()) != null; ) {
            var messages = new StringWriter();
            var writer = new PrintWriter(messages);
            int status = javac.run(writer, writer, request.split("\t"));
            System.out.write((messages + "\n" + status + "\0").getBytes(StandardCharsets.UTF_8));
            System.out.flush();
        }
    }
}
