package server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.*;

import java.lang.ref.WeakReference;
import java.net.URLEncoder;
import java.net.http.*;
import java.nio.file.Path;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.io.TempDir;

class ServerTest {
    private final HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    private Server server;

    @BeforeEach
    void start(@TempDir Path work) throws Exception { server = new Server(Path.of("../site/target/classes"), work); }

    @AfterEach
    void stop() throws Exception { server.close(); }

    @Test
    void eachFieldHasTheControlOfItsType() throws Exception {
        assertShows(page(), "type=\"text\" name=\"name\"", "type=\"date\" name=\"day\"", "type=\"number\" name=\"guests\"");
    }

    @Test
    void aValidBookingIsListed() throws Exception {
        assertEquals(303, book("Zoë", "2031-05-04", "6").statusCode());
        assertEquals(303, book("Al", "2031-05-05", "").statusCode());
        assertShows(page(), "<ul><li><em>Zoë</em> on 2031-05-04, for 6</li><li><em>Al</em> on 2031-05-05, for 2</li></ul>");
    }

    @Test
    void eachWrongFieldGetsTheComplaintOfItsType() throws Exception {
        HttpResponse<String> response = book(" ", "2031-02-30", "many");
        assertEquals(400, response.statusCode());
        assertShows(response.body(), "must not be empty", "must be a date", "must be a whole number", "value=\"many\"", "<ul></ul>");
    }

    @Test
    void usersTextIsEscaped() throws Exception {
        String name = "\"A\" <b>&</b>", escaped = "&quot;A&quot; &lt;b&gt;&amp;&lt;/b&gt;";
        assertShows(book(name, "never", "").body(), "value=\"" + escaped + "\"");
        book(name, "2031-05-04", "");
        assertShows(page(), "<em>" + escaped + "</em>");
    }

    @Test
    void redeployingLetsTheOldLoaderGo() throws Exception {
        for (int round = 0; round < 2; round++) {
            assertShows(page(), "<ul></ul>");
            book("Al", "2031-05-04", "3");
            assertShows(page(), "for 3");
            WeakReference<ClassLoader> old = new WeakReference<>(server.siteLoader());
            server.redeploy();
            for (int i = 0; i < 100 && old.get() != null; i++) {
                System.gc();
                Thread.sleep(20);
            }
            assertNull(old.get());
        }
    }

    private String page() throws Exception { return send(HttpRequest.newBuilder()).body(); }

    private HttpResponse<String> book(String name, String day, String guests) throws Exception {
        String form = "name=" + URLEncoder.encode(name, UTF_8) + "&day=" + day + "&guests=" + guests;
        return send(HttpRequest.newBuilder().header("Content-Type", "application/x-www-form-urlencoded;charset=UTF-8")
            .POST(HttpRequest.BodyPublishers.ofString(form)));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return client.send(request.uri(server.address()).build(), HttpResponse.BodyHandlers.ofString());
    }

    private static void assertShows(String page, String... parts) {
        for (String part : parts) assertTrue(page.contains(part), part + " is not in " + page);
    }
}
