package org.refrain.service.talkers;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.service.talkers.Talker.Kind;

/** Who has used one link in the last five to ten minutes. One thread owns it, and a frame allocates nothing. */
public final class Talkers {
    public static final String PERIOD = "the last 5 to 10 minutes";

    private static final long HALF_PERIOD_NS = TimeUnit.MINUTES.toNanos(5);
    private static final int SHOWN = 5;
    private static final long IPV4_MAPPED = 0xFFFFL << 32;

    private record Key(long high, long low) {}

    private final Layout layout = new Layout();
    private HeavyHitters[] newer;
    private HeavyHitters[] older;
    private long newerSinceNs;

    /** With a seed that hosts cannot guess, none can aim at another's place in the tables. */
    public Talkers(long seed, long nowNs) {
        newer = tables(seed);
        older = tables(seed);
        newerSinceNs = nowNs;
    }

    private static HeavyHitters[] tables(long seed) {
        return Stream.of(Kind.values()).map(kind -> new HeavyHitters(seed)).toArray(HeavyHitters[]::new);
    }

    public void onFrameFromLan(Frame frame) {
        count(frame, Kind.LOCAL_HOST, Kind.REMOTE_HOST);
    }

    public void onFrameToLan(Frame frame) {
        count(frame, Kind.REMOTE_HOST, Kind.LOCAL_HOST);
    }

    /** The busiest of each kind, busiest first. Call it every few seconds, as it also forgets what is old. */
    public List<Talker> busiest(long nowNs) {
        if (nowNs - newerSinceNs >= HALF_PERIOD_NS) {
            HeavyHitters[] emptied = older;
            Stream.of(emptied).forEach(HeavyHitters::clear);
            older = newer;
            newer = emptied;
            newerSinceNs = nowNs;
        }
        return Stream.of(Kind.values()).flatMap(this::busiest).toList();
    }

    private Stream<Talker> busiest(Kind kind) {
        Map<Key, Long> totals = new HashMap<>();
        HeavyHitters.Visitor sum = (high, low, bytes) -> totals.merge(new Key(high, low), bytes, Long::sum);
        older[kind.ordinal()].forEach(sum);
        newer[kind.ordinal()].forEach(sum);
        return totals.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(SHOWN)
                .map(total -> new Talker(kind, name(kind, total.getKey()), total.getValue()));
    }

    private void count(Frame frame, Kind source, Kind destination) {
        layout.parse(frame, true);
        int ip = layout.ipOffset();
        if (ip < 0) {
            return;
        }
        byte[] bytes = frame.bytes();
        int length = Ethernet.padded(frame.length());
        boolean v4 = Bytes.u8(bytes, ip) >> 4 == 4;
        countHost(source, bytes, ip + (v4 ? 12 : 8), v4, length);
        // A broadcast or multicast address is no host.
        if ((bytes[0] & 1) == 0) {
            countHost(destination, bytes, ip + (v4 ? 16 : 24), v4, length);
        }
        // The lower port is nearly always the server's.
        int at = layout.transportOffset();
        int port = layout.hasPorts() ? Math.min(Bytes.u16(bytes, at), Bytes.u16(bytes, at + 2)) : -1;
        newer[Kind.PORT.ordinal()].add(layout.protocol(), port, length);
    }

    private void countHost(Kind kind, byte[] bytes, int at, boolean v4, int length) {
        newer[kind.ordinal()].add(
                v4 ? 0 : u64(bytes, at), v4 ? IPV4_MAPPED | u32(bytes, at) : u64(bytes, at + 8), length);
    }

    private static long u32(byte[] bytes, int at) {
        return Integer.toUnsignedLong(Bytes.i32(bytes, at));
    }

    private static long u64(byte[] bytes, int at) {
        return u32(bytes, at) << 32 | u32(bytes, at + 4);
    }

    private static String name(Kind kind, Key key) {
        return kind == Kind.PORT ? protocol((int) key.high) + (key.low < 0 ? "" : "/" + key.low) : address(key);
    }

    private static String protocol(int number) {
        return switch (number) {
            case 1, 58 -> "icmp";
            case Layout.TCP -> "tcp";
            case Layout.UDP -> "udp";
            case 50 -> "esp";
            default -> "IP protocol " + number;
        };
    }

    private static String address(Key key) {
        byte[] bytes =
                ByteBuffer.allocate(16).putLong(key.high).putLong(key.low).array();
        try {
            return InetAddress.getByAddress(bytes).getHostAddress().replaceFirst("(^|:)0(:0)+(:|$)", "::");
        } catch (UnknownHostException wrongLength) {
            throw new IllegalStateException(wrongLength);
        }
    }
}
