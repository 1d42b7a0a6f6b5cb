package org.refrain.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.analyzer.TestTraffic;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.cli.Browser;
import org.refrain.cli.Invocation;
import org.refrain.common.TestText;

/** Opens the page in headless Chromium, in frames as wide as a phone, a sheet of paper and a desktop. */
class ReportPageTest {
    private static final String NAME = "<img src=x onerror=alert(1)>&amp;{}" + "w".repeat(80) + ".pcapng";
    private static final String COMMENT = "</span></dd><script>document.title='x'</script><a href=\"y\">";
    private static final String PROBE = """
            <iframe src="report.html" width="340"></iframe>
            <iframe src="report.html" width="720"></iframe>
            <iframe src="report.html" width="1400"></iframe>
            <script>
            onload = () => document.body.textContent = encodeURIComponent(JSON.stringify([...Array(3).keys()].map(i => {
              const page = frames[i].document, all = selector => [...page.querySelectorAll(selector)];
              return {
                heading: all('h1')[0].textContent,
                text: page.body.innerText,
                active: all('script, img, a, [src], [onerror]').length,
                fetched: frames[i].performance.getEntriesByType('resource').length,
                overflowing: all('html, section, .tiles div').filter(box => box.scrollWidth > box.clientWidth).length,
                longestBar: Math.max(...all('.bar b').map(bar => bar.offsetWidth)),
                plotHeight: all('svg .plain')[0].getBoundingClientRect().height
              };
            })));
            </script>""";

    @Test
    void thePageFitsEveryWidthFetchesNothingAndKeepsMarkupAsText(@TempDir Path folder) throws Exception {
        List<byte[]> frames =
                TestTraffic.transfer("1 203.0.113.100 80", "2 192.168.100.200 40000", TestText.of(1, 100_000));
        Path capture = Files.write(folder.resolve(NAME), TestCaptures.pcapng(ByteOrder.BIG_ENDIAN, COMMENT, frames));
        Invocation.refrain("analyze", capture, "--html", folder.resolve("report.html"), "--loss", "1")
                .result();

        Path probe = Files.writeString(folder.resolve("probe.html"), PROBE);
        assertThat(Browser.measure(folder, probe.toUri().toString())).hasSize(3).allSatisfy(page -> {
            assertThat(page.get("heading").getAsString()).isEqualTo(capture.toString());
            assertThat(page.get("text").getAsString()).contains(COMMENT, "refrain bridge", "tcp/80 http");
            assertThat(page.get("active").getAsInt()).isZero();
            assertThat(page.get("fetched").getAsInt()).isZero();
            assertThat(page.get("overflowing").getAsInt()).isZero();
            assertThat(page.get("longestBar").getAsInt()).isGreaterThan(15);
            assertThat(page.get("plotHeight").getAsInt()).isGreaterThan(80);
        });
    }
}
