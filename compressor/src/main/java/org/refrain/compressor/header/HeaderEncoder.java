package org.refrain.compressor.header;

import org.refrain.common.frame.Ethernet;
import org.refrain.common.header.Field;
import org.refrain.common.header.Header;
import org.refrain.common.header.Records;

/**
 * Writes a record for the header of each frame of a bundle. A record depends only on its own bundle and on bundles that
 * were delivered, so a lost bundle costs no frames but its own.
 */
public final class HeaderEncoder {
    /** The longest skeleton as edits, with every field and all else at its dearest. */
    public static final int MAX_RECORD_BYTES = Records.MAX_COVERED_BYTES + 97;

    private static final int CALLER_MASK = 0xF;

    private final FrameSplitter splitter = new FrameSplitter();
    private final BundlesInFlight inFlight = new BundlesInFlight();
    private final Planner planner = new Planner(inFlight);
    private final RecordWriter writer = new RecordWriter();
    private long bundle = -1;
    /** The last record takes effect at the next call, unless that is {@link #undo}. */
    private boolean uncommitted;

    private int coveredBytes;
    private int payloadEnd;

    /** Starts a bundle. Numbers rise and may skip. One that was given no record is forgotten, and may be begun again. */
    public void begin(long number) {
        commit();
        if (number < 0 || number < bundle || (number == bundle && planner.count() > 0)) {
            throw new IllegalArgumentException("bundle " + number + " cannot follow bundle " + bundle);
        }
        bundle = number;
        planner.begin(number);
    }

    /**
     * Writes a frame's record and returns its end.
     *
     * @param coverPayloadPrefix whether the record may take in an RTP, ESP, WireGuard, QUIC or Modbus header
     * @param callerBits four bits to carry along, which are free while they stay the same within a flow
     * @param out has room for {@link #MAX_RECORD_BYTES} from {@code at}; nothing past the record's end is touched
     */
    public int encode(byte[] frame, int length, boolean coverPayloadPrefix, int callerBits, byte[] out, int at) {
        commit();
        if (length < Ethernet.HEADER_BYTES || length > Records.MAX_FRAME_BYTES || (callerBits & ~CALLER_MASK) != 0) {
            throw new IllegalArgumentException("no record for " + length + " bytes with caller's bits " + callerBits);
        }
        int count = planner.count();
        if (bundle < 0 || count == Records.MAX_PER_BUNDLE || (count > 0 && !inFlight.contains(bundle))) {
            throw new IllegalStateException("no bundle is open, or it is full or settled: begin another");
        }
        Header header = planner.next();
        splitter.split(frame, length, coverPayloadPrefix, header);
        header.set(Field.CALLER_BITS, callerBits);
        int end = writer.write(header, planner.plan(splitter.flowKey(), splitter.kindKey()), out, at);
        coveredBytes = header.skeleton().length();
        payloadEnd = header.payloadEnd();
        uncommitted = true;
        return end;
    }

    /** The last record holds its frame's bytes up to here. */
    public int coveredBytes() {
        return coveredBytes;
    }

    /** The caller carries the last frame's bytes from {@link #coveredBytes} to here. Only zeros follow. */
    public int payloadEnd() {
        return payloadEnd;
    }

    /** Takes back the record just written, as if it had never been. */
    public void undo() {
        if (!uncommitted) {
            throw new IllegalStateException("only the record just written can be taken back");
        }
        uncommitted = false;
    }

    /** The far end has decoded every record of this bundle. */
    public void onDelivered(long number) {
        commit();
        inFlight.settle(number, true);
    }

    /** This bundle will not be sent again. It may have arrived, or may yet. */
    public void onGivenUp(long number) {
        commit();
        inFlight.settle(number, false);
    }

    private void commit() {
        if (uncommitted) {
            uncommitted = false;
            if (planner.count() == 0) {
                inFlight.add(bundle);
            }
            splitter.commit();
            planner.commit();
        }
    }
}
