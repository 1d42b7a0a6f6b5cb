package org.refrain.common.wire;

/** What one end tells the other in a control frame. A reader ignores bytes after the fields that it knows. */
public sealed interface Message permits Probe, Status, Reset, Reject, Repair, Confirm, Blacklist, ModelPiece, Goodbye {

    /** The order is part of the wire format. */
    enum Kind {
        PROBE,
        STATUS,
        RESET,
        REJECT,
        REPAIR,
        CONFIRM,
        BLACKLIST,
        MODEL_PIECE,
        GOODBYE
    }

    Kind kind();

    /** Whether it travels with the data, from a compressor to a decompressor. */
    boolean isForward();

    void write(Cursor out);

    /** The result means nothing if the cursor is overrun. */
    static Message read(Kind kind, Cursor in) {
        return switch (kind) {
            case PROBE -> Probe.read(in);
            case STATUS -> Status.read(in);
            case RESET -> Reset.read(in);
            case REJECT -> new Reject(Names.read(in));
            case REPAIR -> Repair.read(in);
            case CONFIRM -> new Confirm(Names.read(in));
            case BLACKLIST -> new Blacklist(in.i32());
            case MODEL_PIECE -> ModelPiece.read(in);
            case GOODBYE -> new Goodbye(in.u8() != 0);
        };
    }
}
