package org.refrain.common.wire;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A counted list of payload names in a control message. */
public final class Names {
    /** The most that fit in a control frame at the smallest MTU. */
    public static final int MAX_COUNT = 255;

    private Names() {}

    static List<Integer> read(Cursor in) {
        return IntStream.range(0, in.u8()).mapToObj(i -> in.i32()).toList();
    }

    static void write(List<Integer> names, Cursor out) {
        out.putU8(Objects.checkIndex(names.size(), MAX_COUNT + 1));
        names.forEach(out::putI32);
    }
}
