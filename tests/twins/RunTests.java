import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs JUnit test classes.
 *
 * <pre>RunTests REPORT CLASS...</pre>
 *
 * The report has a line for each test: its class, its id, its status and what it threw, with tabs between them.
 * A line with the id `end` follows the tests of each class.
 */
final class RunTests {
    private static final int FRAMES_SHOWN = 6;

    private RunTests() {}

    public static void main(String[] args) throws IOException {
        Launcher launcher = LauncherFactory.create();
        try (var report = new PrintWriter(args[0], StandardCharsets.UTF_8)) {
            for (String name : List.of(args).subList(1, args.length)) {
                run(launcher, name, report);
                report.println(name + "\tend\tSUCCESSFUL\t");
                report.flush();
            }
        }
        // Some tests leave threads running.
        System.exit(0);
    }

    private static void run(Launcher launcher, String name, PrintWriter report) {
        var listener = new TestExecutionListener() {
            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                if (test.isTest() || result.getThrowable().isPresent()) {
                    String thrown = result.getThrowable().map(RunTests::describe).orElse("");
                    String id = oneLine(test.getUniqueId());
                    report.println(String.join("\t", name, id, result.getStatus().name(), thrown));
                }
            }
        };
        // These fill gigabytes of memory on purpose.
        PostDiscoveryFilter isSmall = test -> FilterResult.includedIf(!test.getDisplayName().contains("OutOfMemory"));
        var request = LauncherDiscoveryRequestBuilder.request();
        request.selectors(DiscoverySelectors.selectClass(name)).filters(isSmall);
        try {
            launcher.execute(request.build(), listener);
        } catch (RuntimeException thrown) {
            report.println(name + "\tdiscovery\tFAILED\t" + describe(thrown));
        }
    }

    private static String describe(Throwable thrown) {
        var frames = Arrays.stream(thrown.getStackTrace())
                .filter(frame -> !frame.getClassName().contains("junit."))
                .limit(FRAMES_SHOWN)
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber());
        String cause = thrown.getCause() == null ? "" : " caused by " + describe(thrown.getCause());
        return oneLine(thrown + " at " + frames.toList() + cause);
    }

    private static String oneLine(String text) {
        return text.replaceAll("[^ -~]", " ");
    }
}
