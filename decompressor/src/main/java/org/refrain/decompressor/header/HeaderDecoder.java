package org.refrain.decompressor.header;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.header.BitReader;
import org.refrain.common.header.Field;
import org.refrain.common.header.Forecast;
import org.refrain.common.header.Header;
import org.refrain.common.header.Records;

/** Reads the header records of bundles that come at most once each, in any order. */
public final class HeaderDecoder {
    public static final int MALFORMED = -1;

    private static final int NO_SLOT = -1;
    private static final long NEVER = -1;

    private final Header template = Header.template();
    private final Header[] bases = new Header[Records.SLOTS];
    private final long[] installedBy = new long[Records.SLOTS];
    private final Header[] records = new Header[Records.MAX_PER_BUNDLE];
    private final BitReader bits = new BitReader();
    private final Forecast forecast = new Forecast();
    private long bundle;
    private int count;
    /** The slot of the reference last read. */
    private int slot;

    public HeaderDecoder() {
        Arrays.setAll(bases, i -> new Header());
        Arrays.setAll(records, i -> new Header());
        Arrays.fill(installedBy, NEVER);
    }

    /** Starts on a bundle, under the whole number that the encoder gave it. */
    public void begin(long number) {
        bundle = number;
        count = 0;
    }

    /**
     * Reads the bundle's next record and returns its end. Returns {@link #MALFORMED}, and changes nothing, if the record
     * is malformed or comes so late that its base is gone.
     */
    public int decode(byte[] in, int at, int end, RecordedHeader into) {
        bits.open(in, at, end);
        Header reference = readReference();
        if (reference == null || count == records.length) {
            return MALFORMED;
        }
        long age = slot == NO_SLOT ? 0 : bundle - installedBy[slot];
        int target = readInstall();
        int expected = Forecast.expectedSteps(reference, age);
        int steps = bits.flag() ? Records.STEPS.readCorrection(bits, expected, 0) : expected;

        Header header = records[count];
        boolean unusual = bits.flag();
        if (!readSkeleton(header, reference, unusual)) {
            return MALFORMED;
        }
        forecast.begin(header, reference, age, steps);
        int missed = unusual ? bits.readSubset(header.fields() & Field.RARE) : 0;
        missed |= bits.flag() ? bits.readSubset(header.fields() & ~Field.RARE) : 0;
        readFields(header, reference, missed);

        int recordEnd = bits.close();
        if (recordEnd < 0 || !isPossible(header)) {
            return MALFORMED;
        }
        if (target != NO_SLOT && bundle > installedBy[target]) {
            bases[target].set(header);
            installedBy[target] = bundle;
        }
        count++;
        into.set(header);
        return recordEnd;
    }

    private @Nullable Header readReference() {
        if (!bits.flag()) {
            slot = bits.read(Records.SLOT_BITS);
            return installedBy[slot] != NEVER && installedBy[slot] < bundle ? bases[slot] : null;
        }
        slot = NO_SLOT;
        int index = count - 1;
        if (bits.flag()) {
            if (bits.flag()) {
                return template;
            }
            index -= Records.DISTANCE.read(bits) + 1;
        }
        return index < 0 ? null : records[index];
    }

    private int readInstall() {
        if (!bits.flag()) {
            return NO_SLOT;
        }
        return slot != NO_SLOT && bits.flag() ? slot ^ 1 : bits.read(Records.SLOT_BITS);
    }

    private boolean readSkeleton(Header header, Header reference, boolean unusual) {
        boolean changed = unusual && bits.flag();
        boolean borrowed = changed && bits.flag();
        Header source = borrowed ? readReference() : reference;
        if (source == null) {
            return false;
        }
        header.skeleton().set(source.skeleton());
        return !changed || borrowed || header.skeleton().readEdits(bits);
    }

    private void readFields(Header header, Header reference, int missed) {
        header.copyFields(reference);
        for (int left = missed | (header.fields() & Field.MOVING); left != 0; left &= left - 1) {
            Field field = Field.firstOf(left);
            int guess = forecast.first(field);
            if ((missed & field.bit()) == 0) {
                header.set(field, guess);
            } else {
                header.set(field, field.code().readCorrection(bits, guess, forecast.second(field)));
                forecast.learn(field);
            }
        }
    }

    private static boolean isPossible(Header header) {
        return header.packetEnd() >= header.skeleton().length() && header.payloadEnd() <= Records.MAX_FRAME_BYTES;
    }
}
