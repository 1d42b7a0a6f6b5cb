package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Download;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;
import org.refrain.lab.UdpFlow;
import org.refrain.sim.link.Fate;
import org.refrain.sim.link.LinkShape;

/** The emulator itself, between kernel bridges. */
@NeedsLab
class EmulatedLinkIT {
    private static final int BYTES = 500_000;
    private static final Supplier<Payloads> CONTENT = () -> Payloads.repeating(new byte[BYTES]);

    @AutoClose
    private static final Lab LAB = new Lab();

    private static Line line;
    private static EmulatedLink link;

    @BeforeAll
    static void bridge() {
        line = Line.sites(LAB);
        link = new EmulatedLink(line);
        line.bridgePlainly();
        line.awaitPing();
    }

    @Test
    void aCompetitorSharesTheRateButPassesNeitherBox() {
        Line competing = link.competingLine();
        link.reshape(LinkShape.of(8, 20), 1);
        long forwardBefore = link.forward().offeredBytes();
        long reverseBefore = link.reverse().offeredBytes();
        long wanBefore = line.wanBytes();
        long startNs = System.nanoTime();
        try (Download theirs = new Download(competing, Line.SERVER, CONTENT, BYTES);
                Download ours = new Download(line, Line.SERVER, CONTENT, BYTES)) {
            theirs.awaitEnd();
            ours.awaitEnd();
        }

        assertThat(System.nanoTime() - startNs).isGreaterThan(1_000_000_000);
        assertThat(line.wanBytes() - wanBefore).isStrictlyBetween((long) BYTES, 2L * BYTES);
        assertThat(link.forward().offeredBytes() - forwardBefore).isStrictlyBetween((long) BYTES, 2L * BYTES);
        assertThat(link.reverse().offeredBytes() - reverseBefore).isStrictlyBetween(0L, BYTES / 5L);
    }

    @Test
    void eachDirectionHasItsOwnShape() {
        link.reshape(LinkShape.IDEAL.withMtu(1000), LinkShape.IDEAL, 1);
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            flow.send(new byte[973]);

            assertThat(flow.carry(new byte[972])).hasSize(972);
            assertThat(link.forward().frames(Fate.TOO_LONG)).isEqualTo(1);
        }
    }
}
