package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;

/** What real daemons tell an operator on a metered link. */
@NeedsLab
class UsageIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);

    @Test
    void usageAgreesWithTheWireAcrossAKillAndAStop() {
        line.hostOffloadsOff();
        String state = lab.directory().resolve("state").toString();
        Daemon near = Daemon.start(
                line.a(), "bridge", "--state-dir", state, "--fail-mode=open", "--metrics=9885", "--top-talkers");
        Daemon far = Daemon.start(line.b(), "bridge");
        new Pair(near, far).awaitUp();
        byte[] content = Payloads.random(1, 4_000_000);

        Download.wanCost(line, content);
        assertThat(far.stats().replaceAll("\\s+", " "))
                .contains("key none", "inbound: the traffic was new")
                .doesNotContain("busiest");
        near.program().kill();
        near.startAgain();
        new Pair(near, far).awaitUp();
        Download.wanCost(line, Payloads.random(2, 1_000_000));
        Download.wanCost(line, Payloads.random(2, 1_000_000));
        Await.until(() -> page().contains("The link is up and has saved") && page().contains(Line.SERVER), this::page);
        near.program().terminate();
        Download.wanCost(line, Payloads.random(3, 1_000_000));
        near.startAgain();
        near.awaitOutbound(PeerState.UP);

        String usage = Commands.start(line.a(), "usage --name a --json").awaitSuccess();
        long onTheWire = line.a().receivedBytes("wan") + line.b().receivedBytes("wan");
        long onTheLan = line.a().receivedBytes("lan") + line.server().receivedBytes("eth");
        assertThat(total(usage, "wan_bytes")).isGreaterThan(6_000_000).isCloseTo(onTheWire, withinPercentage(0.5));
        assertThat(total(usage, "plain_bytes")).isCloseTo(onTheLan, withinPercentage(2));
        assertThat(Commands.start(line.a(), "usage --name a --billing-day 15th").awaitSuccess())
                .containsPattern("a: [\\d.]+ MB on the WAN since .*-15, in place of");
    }

    private String page() {
        return line.a().run("curl -sS --compressed --noproxy * http://127.0.0.1:9885/");
    }

    /** Over all months, since one may end during the test. */
    private static long total(String usage, String field) {
        return JsonParser.parseString(usage).getAsJsonObject().getAsJsonArray("months").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .mapToLong(month -> month.get(field).getAsLong())
                .sum();
    }
}
