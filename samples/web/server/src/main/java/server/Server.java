package server;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.webresources.DirResourceSet;
import org.apache.catalina.webresources.StandardRoot;

/** Tomcat on the loopback address. The site has a class loader of its own, and shares Graft's run-time library. */
public final class Server implements AutoCloseable {
    private final Tomcat tomcat = new Tomcat();
    private final StandardContext site;

    /** Starts on a free port, with Tomcat's own files in {@code work}. */
    public Server(Path siteClasses, Path work) throws LifecycleException {
        if (!Files.isDirectory(siteClasses)) throw new IllegalArgumentException("no such folder: " + siteClasses);
        tomcat.setBaseDir(work.toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");

        site = (StandardContext) tomcat.addContext("", null);
        StandardRoot resources = new StandardRoot(site);
        resources.addPreResources(new DirResourceSet(resources, "/WEB-INF/classes", siteClasses.toAbsolutePath().toString(), "/"));
        site.setResources(resources);
        site.addLifecycleListener(event -> {
            // Tomcat forgets the mappings of a site that it stops.
            if (event.getType().equals(StandardContext.CONFIGURE_START_EVENT) && site.findChild("bookings") == null) {
                Tomcat.addServlet(site, "bookings", "booking.BookingServlet").addMapping("/");
            }
        });
        // The site leaves nothing behind, so Tomcat need not search the JVM for leaks.
        site.setClearReferencesRmiTargets(false);
        site.setClearReferencesThreadLocals(false);
        tomcat.start();
    }

    public URI address() { return URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/"); }

    /** Loads the site's classes again, with a new loader. */
    public void redeploy() { site.reload(); }

    ClassLoader siteLoader() { return site.getLoader().getClassLoader(); }

    @Override
    public void close() throws LifecycleException {
        tomcat.stop();
        tomcat.destroy();
    }

    public static void main(String[] args) throws IOException, LifecycleException {
        try (Server server = new Server(Path.of("site/target/classes"), Path.of("server/target/tomcat"))) {
            System.out.println("Serving " + server.address() + "; Enter redeploys, and the end of input stops.");
            for (int key = System.in.read(); key >= 0; key = System.in.read()) {
                if (key == '\n') server.redeploy();
            }
        }
    }
}
