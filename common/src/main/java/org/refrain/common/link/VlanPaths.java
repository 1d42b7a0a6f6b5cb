package org.refrain.common.link;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/**
 * Which VLAN tags get a control frame to the peer, on a carrier that may pass only tagged frames. It answers the way the
 * peer was last heard. While the peer is not heard, it tries no tags and also those of recent traffic.
 */
final class VlanPaths {
    private static final byte[] UNTAGGED = new byte[0];
    private static final int MAX_CANDIDATES = 8;
    private static final long TRUSTED_NS = 12 * Moment.SECOND;

    private final List<byte[]> candidates = new ArrayList<>();
    private final Moment heard = new Moment();
    private final Moment learned = new Moment();
    private byte[] current = UNTAGGED;
    private boolean untaggedOnly;

    void keepUntagged() {
        untaggedOnly = true;
    }

    void onTaggedTraffic(Frame frame, int typeOffset, long nowNs) {
        boolean full = candidates.size() == MAX_CANDIDATES;
        if (untaggedOnly || heard.isWithin(TRUSTED_NS, nowNs) || (full && learned.isWithin(Moment.SECOND, nowNs))) {
            return;
        }
        for (int i = 0; i < candidates.size(); i++) {
            if (carries(frame, typeOffset, candidates.get(i))) {
                return;
            }
        }
        if (full) {
            candidates.remove(0);
        }
        candidates.add(tagsOf(frame, typeOffset));
        learned.mark(nowNs);
    }

    void onPeerHeard(Frame frame, int typeOffset, long nowNs) {
        // Tags are not authenticated, so a replay under other tags must not lead away from a path that works.
        if (!heard.isWithin(TRUSTED_NS, nowNs) || carries(frame, typeOffset, current)) {
            heard.mark(nowNs);
            current = tagsOf(frame, typeOffset);
        }
    }

    void onLinkAlive(long nowNs) {
        heard.mark(nowNs);
    }

    byte[] current() {
        return current.clone();
    }

    List<byte[]> toTry(long nowNs) {
        if (heard.isWithin(TRUSTED_NS, nowNs)) {
            return List.of(current);
        }
        List<byte[]> all = new ArrayList<>(candidates);
        // The peer keeps to the first that it hears, which should not be a host's choice.
        all.add(0, UNTAGGED);
        if (all.stream().noneMatch(tags -> Arrays.equals(tags, current))) {
            all.add(current);
        }
        return all;
    }

    private static boolean carries(Frame frame, int typeOffset, byte[] tags) {
        return Arrays.equals(frame.bytes(), Ethernet.ADDRESSES_BYTES, typeOffset, tags, 0, tags.length);
    }

    private static byte[] tagsOf(Frame frame, int typeOffset) {
        return Arrays.copyOfRange(frame.bytes(), Ethernet.ADDRESSES_BYTES, typeOffset);
    }
}
