package org.refrain.analyzer.capture;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** One record of a capture. The reader reuses it for the next. */
public final class Packet {
    /** Twice the largest frame that Linux's offloads build. */
    static final int MAX_BYTES = 1 << 20;

    /** Which way the capturing host saw a packet go. Linux cooked captures say, and pcapng's flags may. */
    public enum Heading {
        SENT,
        RECEIVED,
        UNKNOWN
    }

    private final byte[] header = new byte[LinkLayer.MAX_HEADER_BYTES];
    private Frame frame = new Frame(2048);
    private @Nullable LinkLayer layer;
    private int linkType;
    private int capturedBytes;
    private long missingBytes;
    private long timeNs;
    private Heading mark = Heading.UNKNOWN;

    Packet() {}

    /** False if the link type is unsupported, or the record is shorter than its link header. */
    public boolean hasFrame() {
        return frame.length() > 0;
    }

    /** The packet as an Ethernet frame without FCS, whatever its link type was. */
    public Frame frame() {
        return frame;
    }

    /** The record's length in the file, with its own link header. */
    public int capturedBytes() {
        return capturedBytes;
    }

    /** How much of the packet the snap length cut off. */
    public long missingBytes() {
        return missingBytes;
    }

    /** Since 1970, as the file has it: it may stand still, jump or run backwards. */
    public long timeNs() {
        return timeNs;
    }

    public Heading heading() {
        return layer == null || mark != Heading.UNKNOWN ? mark : layer.heading(header);
    }

    boolean isSupported() {
        return layer != null;
    }

    int linkType() {
        return linkType;
    }

    void setTimeNs(long newTimeNs) {
        timeNs = newTimeNs;
    }

    void mark(Heading heading) {
        mark = heading;
    }

    void read(Input input, int newLinkType, long captured, long original, int fcsBytes) throws IOException {
        if (captured > MAX_BYTES) {
            throw BadCapture.damaged(
                    input.position(), "a packet claims a length of " + captured + " bytes, over the limit of 1 MiB");
        }
        long end = input.position() + captured;
        mark = Heading.UNKNOWN;
        linkType = newLinkType;
        layer = LinkLayer.of(newLinkType);
        capturedBytes = (int) captured;
        long withoutFcs = Math.max(captured, original) - fcsBytes;
        int kept = (int) Math.min(captured, withoutFcs);
        missingBytes = withoutFcs - kept;
        frame.setLength(0);
        if (layer != null && kept >= layer.headerBytes()) {
            readFrame(input, layer, kept - layer.headerBytes());
        }
        input.skipTo(end);
    }

    private void readFrame(Input input, LinkLayer link, int contentBytes) throws IOException {
        int length = Ethernet.HEADER_BYTES + contentBytes;
        if (length > frame.bytes().length) {
            frame = new Frame(2 * length);
        }
        input.read(header, 0, link.headerBytes());
        input.read(frame.bytes(), Ethernet.HEADER_BYTES, contentBytes);
        link.translate(header, frame.setLength(length));
    }
}
