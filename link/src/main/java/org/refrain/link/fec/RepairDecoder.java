package org.refrain.link.fec;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Segment;

/**
 * Recovers the lost segments of one stream, by Gauss-Jordan elimination as the repairs come. No equation contains another's
 * pivot, so each symbol is solved as soon as it can be.
 */
public final class RepairDecoder {
    private static final int MAX_EQUATIONS = 64;

    /** A segment that was recovered later than this might be taken for another with the same low bits. */
    private static final int MAX_AGE_DATAGRAMS = Numbers.WINDOW / 4;

    private final int maxBytes;
    private final Symbols known;
    private final Segment recovered = new Segment();
    /** In the order of their pivots. */
    private final List<Equation> equations = new ArrayList<>();

    private final Deque<Equation> spare = new ArrayDeque<>();
    private long highest = Numbers.NONE;

    public RepairDecoder(int maxDatagramBytes) {
        maxBytes = maxDatagramBytes;
        known = new Symbols(Equation.SPAN, maxBytes);
    }

    /** Takes a protected segment that has arrived. */
    public void onSegment(Segment segment, long datagram) {
        long symbol = Numbers.expand(segment.symbol, highest);
        advance(symbol, datagram);
        if (isForgotten(symbol) || known.contains(symbol)) {
            return;
        }
        known.put(symbol, segment);
        int pivoted = -1;
        for (int i = 0; i < equations.size(); i++) {
            equations.get(i).substitute(symbol, known);
            pivoted = equations.get(i).pivot == symbol ? i : pivoted;
        }
        if (pivoted >= 0) {
            insert(equations.remove(pivoted));
        }
    }

    public void onRepair(Repair repair, long datagram) {
        long first = Numbers.expand(repair.first, highest);
        long end = first + repair.count;
        advance(end - 1, datagram);
        if (isForgotten(first) || areKnown(first, end)) {
            return;
        }
        if (equations.size() == MAX_EQUATIONS) {
            spare.push(equations.remove(0));
        }
        Equation equation = spare.isEmpty() ? new Equation(maxBytes) : spare.pop();
        equation.set(repair, first, datagram);
        for (long symbol = first; symbol < end; symbol++) {
            equation.include(symbol, Gf256.coefficient(datagram, symbol));
            if (known.contains(symbol)) {
                equation.substitute(symbol, known);
            }
        }
        for (int i = 0; i < equations.size(); i++) {
            equation.eliminate(equations.get(i));
        }
        insert(equation);
    }

    /** The oldest segment that can now be recovered, valid until the next call. Ask after each datagram, until none is. */
    public @Nullable Segment poll() {
        int i = 0;
        while (i < equations.size()) {
            if (equations.get(i).unknowns() > 1) {
                i++;
                continue;
            }
            Equation solved = equations.remove(i);
            spare.push(solved);
            if (known.put(solved.pivot, solved.sum, solved.length, recovered)) {
                return recovered;
            }
        }
        return null;
    }

    /** Whether a symbol of this repair is missing although it has come. */
    public boolean fallsShort(Repair repair) {
        long first = Numbers.expand(repair.first, highest);
        return !areKnown(first, first + repair.count);
    }

    /** Takes an equation that contains no other's pivot. */
    private void insert(Equation equation) {
        if (equation.unknowns() == 0) {
            spare.push(equation);
            return;
        }
        equation.normalize();
        int at = 0;
        for (; at < equations.size() && equations.get(at).pivot < equation.pivot; at++) {
            equations.get(at).eliminate(equation);
        }
        equations.add(at, equation);
    }

    private void advance(long symbol, long datagram) {
        highest = Math.max(highest, symbol);
        for (int i = equations.size() - 1; i >= 0; i--) {
            Equation equation = equations.get(i);
            if (isForgotten(equation.pivot) || datagram - equation.datagram > MAX_AGE_DATAGRAMS) {
                spare.push(equations.remove(i));
            }
        }
    }

    private boolean isForgotten(long symbol) {
        return highest - symbol >= Equation.SPAN;
    }

    private boolean areKnown(long first, long end) {
        for (long symbol = first; symbol < end; symbol++) {
            if (!known.contains(symbol)) {
                return false;
            }
        }
        return true;
    }
}
