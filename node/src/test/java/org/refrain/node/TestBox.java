package org.refrain.node;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wan.WanMeter;
import org.refrain.sim.host.Box;
import org.refrain.sim.host.Site;

/** A node on the simulator's testbed. */
final class TestBox implements Box {
    private record Unread(Frame frame, long arrivalNs) {}

    final Node node;
    final WanMeter meter;
    /** The time that it takes for each WAN frame, as a box that is short of CPU does. */
    long readNs;

    private final Site site;
    private final Deque<Unread> unread = new ArrayDeque<>();
    private long nextReadNs;
    private long deadlineNs;

    private TestBox(NodeSettings settings, Site site, FrameSink lan, FrameSink wan, long nowNs) {
        this.site = site;
        meter = new WanMeter(wan);
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(16 << 20);
        node = new Node(
                settings,
                new Surroundings(lan, meter, dictionary, dictionary, new SplittableRandom(nowNs), Runnable::run));
        deadlineNs = nowNs;
    }

    static TestBox install(Site site, NodeSettings settings) {
        TestBox[] made = new TestBox[1];
        site.install((lan, wan, nowNs) -> made[0] = new TestBox(settings, site, lan, wan, nowNs));
        return made[0];
    }

    static NodeSettings settings(Role role, int address, long bitsPerSecond) {
        LinkSettings link =
                new LinkSettings(role, LinkSettings.DEFAULT_ETHER_TYPE, 0x02_BB_00_00_00_00L + address, 1500, null);
        return new NodeSettings(link, Encoding.defaultFor(Scheme.MATCH), bitsPerSecond);
    }

    DirectionStatus outbound() {
        return node.outboundStatus(site.boxNowNs());
    }

    DirectionStatus inbound() {
        return node.inboundStatus(site.boxNowNs());
    }

    @Override
    public void onLanFrame(Frame frame, long nowNs) {
        node.onLanFrame(frame, nowNs);
    }

    @Override
    public void onWanFrame(Frame frame, long nowNs) {
        if (readNs == 0) {
            node.onWanFrame(frame, nowNs);
        } else {
            nextReadNs = unread.isEmpty() ? nowNs + readNs : nextReadNs;
            unread.add(new Unread(Frame.copyOf(frame.toByteArray()), nowNs));
        }
    }

    @Override
    public void onTick(long nowNs) {
        if (!unread.isEmpty() && nextReadNs <= nowNs) {
            Unread next = unread.remove();
            node.onWanFrame(next.frame(), next.arrivalNs(), nowNs);
            nextReadNs = nowNs + readNs;
        }
        deadlineNs = node.onTick(nowNs);
    }

    @Override
    public long nextDeadlineNs() {
        return unread.isEmpty() ? deadlineNs : Math.min(deadlineNs, nextReadNs);
    }
}
