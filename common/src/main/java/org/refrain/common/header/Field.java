package org.refrain.common.header;

import java.util.Arrays;
import java.util.function.Predicate;

/** The numbers that are taken out of a header and coded on their own, in the order in which a record holds them. */
public enum Field {
    SOURCE_PORT(Trend.STEADY, 2, 5, 8, 12, 16),
    DESTINATION_PORT(Trend.STEADY, 2, 5, 8, 12, 16),
    /** The last three bytes of an IPv6 header's first word. */
    FLOW_LABEL(Trend.STEADY, 4, 12, 20, 21, 24),
    /** A shorter frame is filled with zeros to this length. */
    PADDED_LENGTH(Trend.STEADY, 2, 4, 6, 7, 8),
    /** The count of bytes that follow the packet and are not mere padding. */
    TRAILER_LENGTH(Trend.STEADY, 2, 4, 6, 10, 16),

    CALLER_BITS(Trend.STEADY, 0, 1, 2, 3, 4),
    /** Counts a covered prefix too. */
    PAYLOAD_LENGTH(Trend.STEADY, 4, 7, 10, 12, 16),
    /** TCP's flags, RTP's marker and payload type, or QUIC's first byte. */
    FLAGS(Trend.STEADY, 2, 4, 5, 6, 8),
    TCP_SEQUENCE(Trend.BYTE_COUNT, 2, 10, 15, 20, 32),
    IP_ID(Trend.STRIDING, 1, 4, 8, 12, 16),
    OUTER_IP_ID(Trend.STRIDING, 1, 4, 8, 12, 16),
    TCP_ACKNOWLEDGEMENT(Trend.STRIDING, 3, 9, 14, 19, 32),
    TCP_WINDOW(Trend.STEADY, 2, 5, 8, 12, 16),
    TCP_TIMESTAMP(Trend.CLOCK, 1, 4, 8, 14, 32),
    TCP_TIMESTAMP_ECHO(Trend.ECHO, 1, 4, 8, 14, 32),
    /** RTP's sequence number or Modbus's transaction. */
    SHORT_COUNTER(Trend.STRIDING, 1, 4, 8, 12, 16),
    /** ESP's sequence number, or the low half of WireGuard's counter. */
    LONG_COUNTER(Trend.STRIDING, 1, 4, 8, 16, 32),
    RTP_TIMESTAMP(Trend.STRIDING, 6, 11, 14, 18, 32);

    /** How a field moves from one frame of a flow to the next. */
    enum Trend {
        STEADY,
        STRIDING,
        BYTE_COUNT,
        CLOCK,
        ECHO
    }

    private static final Field[] ALL = values();

    public static final int COUNT = ALL.length;
    /** The set of fields that seldom change within a flow. A set has one bit for each field. */
    public static final int RARE = CALLER_BITS.bit() - 1;
    /** The set of fields that describe a frame but stand nowhere in it. Every header has them. */
    static final int UNPLACED = PADDED_LENGTH.bit() | TRAILER_LENGTH.bit() | CALLER_BITS.bit() | PAYLOAD_LENGTH.bit();
    /** The set of fields whose first guess is not simply the reference's value. */
    public static final int MOVING = setOf(field -> field.trend != Trend.STEADY);

    static final int OF_16_BITS = setOf(field -> field.code.bits() == Short.SIZE);
    static final int OF_32_BITS = setOf(field -> field.code.bits() == Integer.SIZE);

    final Trend trend;

    @SuppressWarnings("ImmutableEnumChecker") // Its arrays are private and never change.
    private final NumberCode code;

    Field(Trend trend, int first, int second, int third, int fourth, int bits) {
        this.trend = trend;
        code = new NumberCode(first, second, third, fourth, bits);
    }

    /** The first field of a set that is not empty. */
    public static Field firstOf(int set) {
        return ALL[Integer.numberOfTrailingZeros(set)];
    }

    public int bit() {
        return 1 << index();
    }

    public NumberCode code() {
        return code;
    }

    int index() {
        return ordinal();
    }

    private static int setOf(Predicate<Field> member) {
        return Arrays.stream(ALL).filter(member).mapToInt(Field::bit).sum();
    }
}
