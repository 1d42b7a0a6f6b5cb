package org.refrain.analyzer.inspect;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.settings.StorePolicy;
import org.refrain.common.settings.Units;
import org.refrain.common.wire.Blacklist;
import org.refrain.common.wire.Confirm;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.ModelPiece;
import org.refrain.common.wire.Probe;
import org.refrain.common.wire.Reject;
import org.refrain.common.wire.Repair;
import org.refrain.common.wire.Reset;
import org.refrain.common.wire.Status;

/** Control messages in words. */
final class Messages {
    private static final int NAMES_SHOWN = 4;

    private Messages() {}

    static String describe(Message message) {
        return switch (message.kind()) {
            case PROBE -> probe((Probe) message);
            case STATUS -> status((Status) message);
            case RESET -> reset((Reset) message);
            case REJECT -> "lacks " + names(((Reject) message).names());
            case REPAIR -> repair((Repair) message);
            case CONFIRM -> "has " + names(((Confirm) message).names());
            case BLACKLIST -> "two payloads share " + names(List.of(((Blacklist) message).name()));
            case MODEL_PIECE -> modelPiece((ModelPiece) message);
            case GOODBYE -> message.isForward() ? "stops encoding" : "stops decoding";
        };
    }

    static String names(List<Integer> all) {
        List<Integer> names = all.stream().distinct().toList();
        String shown = names.stream()
                .limit(NAMES_SHOWN)
                .map(HexFormat.of()::toHexDigits)
                .collect(Collectors.joining(" "));
        return names.size() > NAMES_SHOWN ? shown + " and " + (names.size() - NAMES_SHOWN) + " more" : shown;
    }

    private static String probe(Probe probe) {
        return "dictionary " + Figures.size(probe.capacity()) + ", round trip "
                + Figures.duration(probe.roundTripMicros() / 1e6) + (probe.storing() ? ", storing" : "")
                + (probe.cautious() ? ", cautious" : "");
    }

    private static String status(Status status) {
        return "dictionary " + Figures.size(status.capacity()) + ", "
                + Figures.count(Integer.toUnsignedLong(status.payloads()), "payload")
                + (status.echo() == Status.UNASKED ? ", unasked" : "")
                + (status.refused() ? ", refuses the settings" : "")
                + ((status.capabilities() & Bundles.CAPABILITY) == 0 ? "" : ", offers protocol 2");
    }

    private static String reset(Reset reset) {
        StorePolicy policy = reset.policy();
        return (reset.keep() ? "keeps the dictionary, " : "empties the dictionary, ")
                + (policy == null
                        ? "unknown settings"
                        : "payloads from " + policy.minPayload() + " bytes, " + Units.label(policy.digest()))
                + ((reset.capabilities() & Bundles.CAPABILITY) == 0 ? "" : ", protocol 2");
    }

    private static String repair(Repair repair) {
        return names(List.of(repair.name()))
                + (repair.count() == 0 ? " is gone" : piece(repair.index(), repair.count(), repair.bytes()));
    }

    private static String modelPiece(ModelPiece piece) {
        return "serial " + piece.serial() + piece(piece.index(), piece.count(), piece.bytes());
    }

    private static String piece(int index, int count, byte[] bytes) {
        return ", piece " + (index + 1) + " of " + count + ", " + Figures.count(bytes.length, "byte");
    }
}
