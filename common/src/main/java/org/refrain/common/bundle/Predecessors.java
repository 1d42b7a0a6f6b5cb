package org.refrain.common.bundle;

import org.refrain.common.wire.Cursor;

/** The earlier bundles that hold frames which some of a bundle's own must follow. */
public final class Predecessors {
    private static final int MAX_LISTED = 5;
    private static final int NONE = 0;
    private static final int THE_ONE_BEFORE = 1;
    private static final int ALL = 7;

    private final int[] distances = new int[MAX_LISTED];
    private long bundle;
    private int count;
    private boolean all;

    public void begin(long ownNumber) {
        bundle = ownNumber;
        count = 0;
        all = false;
    }

    public void add(long predecessor) {
        int distance = (int) (bundle - predecessor);
        for (int i = 0; i < count; i++) {
            if (distances[i] == distance) {
                return;
            }
        }
        if (count == MAX_LISTED) {
            all = true;
        } else {
            distances[count++] = distance;
        }
    }

    /** The three bits for the lead byte. */
    public int code() {
        if (all || count == 0) {
            return all ? ALL : NONE;
        }
        return count == 1 && distances[0] == 1 ? THE_ONE_BEFORE : count + 1;
    }

    public void write(Cursor out) {
        for (int i = 0; i < listed(code()); i++) {
            out.putNumber(distances[i]);
        }
    }

    public void read(long ownNumber, int code, Cursor in) {
        begin(ownNumber);
        all = code == ALL;
        if (code == THE_ONE_BEFORE) {
            distances[count++] = 1;
        }
        while (count < listed(code)) {
            distances[count++] = in.number();
        }
    }

    public boolean areSettled(Settlement settlement) {
        for (int i = 0; i < count; i++) {
            if (!settlement.isSettled(bundle - distances[i])) {
                return false;
            }
        }
        return !all || settlement.settledBelow() >= bundle;
    }

    public Predecessors copy() {
        Predecessors copy = new Predecessors();
        System.arraycopy(distances, 0, copy.distances, 0, count);
        copy.bundle = bundle;
        copy.count = count;
        copy.all = all;
        return copy;
    }

    private static int listed(int code) {
        return code <= THE_ONE_BEFORE || code == ALL ? 0 : code - 1;
    }
}
