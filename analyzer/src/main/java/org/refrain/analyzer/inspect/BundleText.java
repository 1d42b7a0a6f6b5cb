package org.refrain.analyzer.inspect;

import java.util.ArrayList;
import java.util.List;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.bundle.Predecessors;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Units;
import org.refrain.common.wire.Cursor;
import org.refrain.decompressor.header.HeaderDecoder;
import org.refrain.decompressor.header.RecordedHeader;
import org.refrain.node.Notes;

/** One sender's bundles in words. Header records are decoded as far as the capture holds their bases. */
final class BundleText {
    private static final String MALFORMED = "a malformed bundle";

    private final HeaderDecoder decoder = new HeaderDecoder();
    private final RecordedHeader header = new RecordedHeader();
    private final Predecessors predecessors = new Predecessors();
    private final Cursor in = new Cursor();

    String describe(long number, byte[] bundle) {
        if (bundle.length > 0 && Bundles.coding(bundle[0]) == Bundles.NOTE) {
            Notes.Kind kind = Notes.kindOf(bundle[0]);
            return kind == null ? "a note of an unknown kind" : "note " + Units.label(kind);
        }
        int lead = in.over(bundle, 0, bundle.length - Bundles.CHECK_BYTES).u8();
        int count = (lead & Bundles.COUNT_MASK) == 0 ? in.u8() : lead & Bundles.COUNT_MASK;
        predecessors.read(number, lead >> Bundles.PREDECESSORS_SHIFT, in);
        if (in.isOverrun() || count == 0) {
            return MALFORMED;
        }
        decoder.begin(number);
        String frames = Figures.count(count, "frame");
        String first = "";
        int frameBytes = 0;
        int payloadsWithRuns = 0;
        for (int i = 0; i < count; i++) {
            int end = decoder.decode(bundle, in.position(), in.position() + in.remaining(), header);
            if (end == HeaderDecoder.MALFORMED) {
                return frames + " whose headers the capture does not explain";
            }
            in.skip(end - in.position());
            first = i == 0 ? describeHeader() : first;
            frameBytes += header.frameLength();
            payloadsWithRuns += (header.callerBits() & Bundles.HAS_RUNS) == 0 ? 0 : 1;
        }
        String payloads = describePayloads(payloadsWithRuns, Bundles.coding(bundle[0]));
        return in.isOverrun()
                ? MALFORMED
                : frames + " of " + Figures.count(frameBytes, "byte") + (count > 1 ? ", first " : ", ") + first
                        + payloads;
    }

    private String describeHeader() {
        Frame frame = new Frame(Math.max(Ethernet.HEADER_BYTES, header.frameLength()));
        header.finish(frame.bytes());
        return Headers.describe(frame.setLength(header.frameLength()));
    }

    private String describePayloads(int payloadsWithRuns, int coding) {
        List<Integer> names = new ArrayList<>();
        int runs = 0;
        for (int left = payloadsWithRuns; left > 0 && !in.isOverrun(); runs++) {
            int flags = in.u8();
            if ((flags & Bundles.SOURCE_MASK) == Bundles.NEW_SOURCE) {
                names.add(in.i32());
            } else if ((flags & Bundles.SOURCE_MASK) == Bundles.EARLIER_SOURCE) {
                in.u8();
            }
            for (int i = 0; i < Bundles.numbersInRun(flags); i++) {
                in.number();
            }
            left -= (flags & Bundles.LAST_RUN) == 0 ? 0 : 1;
        }
        return (runs == 0 ? "" : ", " + Figures.count(runs, "run") + " from " + Messages.names(names))
                + (in.remaining() == 0 ? "" : ", " + describeLiterals(coding));
    }

    private String describeLiterals(int coding) {
        String bytes = Figures.count(in.remaining(), "byte");
        if (coding == Bundles.RAW) {
            return bytes + " uncompressed";
        }
        Compression[] codecs = Compression.values();
        return bytes + " of " + (coding == Bundles.SYNC ? "sync" : Units.label(codecs[in.u8() % codecs.length]));
    }
}
