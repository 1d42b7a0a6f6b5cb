package org.refrain.common.header;

/**
 * Makes two guesses at each field of a header from its reference, and learns from a miss. A guess may rest on the
 * header's earlier fields, so fields are taken in order.
 */
public final class Forecast {
    private static final int FRACTION_BITS = 16;
    static final long ONE = 1L << FRACTION_BITS;

    private Header header = new Header();
    private Header reference = header;
    private boolean distant;
    private int steps;

    /** The likely count of steps from a reference that is {@code age} bundles old. */
    public static int expectedSteps(Header reference, long age) {
        if (age == 0) {
            return 1;
        }
        long expected = scale(reference.pace, (int) Math.min(age, Records.MAX_STEPS));
        return (int) Math.max(1, Math.min(expected, Records.MAX_STEPS));
    }

    /**
     * Turns to a header, which inherits what its reference has learned.
     *
     * @param age how many bundles ago the reference was sent: zero for this bundle and for the template
     * @param stepCount how many frames the flow has moved on since: zero if the reference is of another flow
     */
    public void begin(Header next, Header from, long age, int stepCount) {
        header = next;
        reference = from;
        distant = age > 0;
        steps = stepCount;
        System.arraycopy(from.memories, 0, next.memories, 0, Field.COUNT);
        next.pace = distant && steps > 0 ? steps * ONE / age : from.pace;
    }

    /** The set of fields whose first guess is wrong, for a header that has all its values. */
    public int misses() {
        int missed = header.differences(reference) & ~Field.MOVING;
        for (int left = header.fields() & Field.MOVING; left != 0; left &= left - 1) {
            Field field = Field.firstOf(left);
            missed |= header.get(field) == first(field) ? 0 : field.bit();
        }
        return missed;
    }

    public int first(Field field) {
        int old = reference.get(field);
        Field.Trend trend = field.trend;
        if (trend == Field.Trend.STEADY) {
            return old;
        }
        if (trend == Field.Trend.BYTE_COUNT) {
            return old + bytesSent();
        }
        long memory = reference.memories[field.index()];
        if (trend == Field.Trend.ECHO) {
            return memory == 0 ? old : old + ticks();
        }
        // Frames of one bundle were mostly sent within one tick.
        return trend == Field.Trend.CLOCK && !distant ? old : field.code().wrap(old + (int) scale(memory, steps));
    }

    public int second(Field field) {
        int old = reference.get(field);
        long memory = reference.memories[field.index()];
        return switch (field.trend) {
            case STEADY -> (int) memory;
            case STRIDING, BYTE_COUNT -> old;
            case CLOCK -> distant ? old : old + 1;
            case ECHO -> memory == 0 ? old + ticks() : old;
        };
    }

    /** To be called when the header has a field's value, and that was not the first guess. */
    public void learn(Field field) {
        int old = reference.get(field);
        int moved = field.code().signed(header.get(field) - old);
        long memory = reference.memories[field.index()];
        header.memories[field.index()] = switch (field.trend) {
            case STEADY -> old;
            case STRIDING -> steps > 0 ? stride(moved) : memory;
            case BYTE_COUNT -> memory;
            case CLOCK -> steps > 0 && distant ? stride(moved) : memory;
            case ECHO -> steps > 0 && distant ? Math.abs(Integer.signum(moved)) : memory;
        };
    }

    private long stride(int moved) {
        return steps == 1 ? moved * ONE : moved * ONE / steps;
    }

    private int bytesSent() {
        int oldLength = reference.get(Field.PAYLOAD_LENGTH);
        return steps == 0 ? 0 : oldLength + (steps - 1) * Math.max(oldLength, header.get(Field.PAYLOAD_LENGTH));
    }

    private int ticks() {
        return header.get(Field.TCP_TIMESTAMP) - reference.get(Field.TCP_TIMESTAMP);
    }

    private static long scale(long stride, int count) {
        return (stride * count + ONE / 2) >> FRACTION_BITS;
    }
}
