package org.refrain.link.fec;

import java.util.Arrays;
import org.refrain.link.wire.Repair;

/** A weighted sum of missing symbols, which all lie within {@link #SPAN} numbers. */
final class Equation {
    /** Wider than a repair, since repairs that overlap solve more together than each alone. */
    static final int SPAN = 4 * Repair.MAX_SYMBOLS;

    final byte[] sum;
    int length;
    /** The oldest symbol in it. */
    long pivot;
    /** The datagram that brought it. */
    long datagram;

    private final byte[] coefficients = new byte[SPAN];
    private int unknowns;

    Equation(int maxBytes) {
        sum = new byte[maxBytes];
    }

    /** Starts as the repair's sum, which {@link #include} must then explain. */
    void set(Repair repair, long first, long inDatagram) {
        length = repair.length();
        System.arraycopy(repair.bytes, repair.start, sum, 0, length);
        Arrays.fill(sum, length, sum.length, (byte) 0);
        Arrays.fill(coefficients, (byte) 0);
        unknowns = 0;
        pivot = first;
        datagram = inDatagram;
    }

    void include(long symbol, int coefficient) {
        coefficients[slot(symbol)] = (byte) coefficient;
        unknowns++;
    }

    int unknowns() {
        return unknowns;
    }

    /** Takes a symbol that is now known out of the sum. */
    void substitute(long symbol, Symbols known) {
        int coefficient = coefficient(symbol);
        if (coefficient != 0) {
            length = Math.max(length, known.addTo(sum, coefficient, symbol));
            coefficients[slot(symbol)] = 0;
            unknowns--;
        }
    }

    /** Takes the other's pivot out of this one. The other must be normalized. */
    void eliminate(Equation other) {
        int factor = coefficient(other.pivot);
        if (factor != 0) {
            Gf256.addMultiple(sum, factor, other.sum, other.length);
            Gf256.addMultiple(coefficients, factor, other.coefficients, SPAN);
            length = Math.max(length, other.length);
            unknowns = 0;
            for (byte coefficient : coefficients) {
                unknowns += coefficient == 0 ? 0 : 1;
            }
        }
    }

    /** Finds the pivot anew, and makes its weight 1. There must be an unknown. */
    void normalize() {
        while (coefficient(pivot) == 0) {
            pivot++;
        }
        int factor = Gf256.inverse(coefficient(pivot));
        Gf256.scale(sum, factor, length);
        Gf256.scale(coefficients, factor, SPAN);
    }

    private int coefficient(long symbol) {
        return coefficients[slot(symbol)] & 0xFF;
    }

    private static int slot(long symbol) {
        return (int) symbol & (SPAN - 1);
    }
}
