package org.refrain.link.fec;

/** Bytes as a field, modulo x^8 + x^4 + x^3 + x^2 + 1. To add and to subtract are both exclusive or. */
final class Gf256 {
    private static final int SIZE = 256;
    private static final int POLYNOMIAL = 0x11D;
    private static final byte[] PRODUCTS = new byte[SIZE * SIZE];
    private static final byte[] INVERSES = new byte[SIZE];

    static {
        for (int a = 1; a < SIZE; a++) {
            for (int b = 1; b < SIZE; b++) {
                int doubled = times(a, b >> 1) << 1;
                int product = (doubled < SIZE ? doubled : doubled ^ POLYNOMIAL) ^ (a * (b & 1));
                PRODUCTS[a * SIZE + b] = (byte) product;
                if (product == 1) {
                    INVERSES[a] = (byte) b;
                }
            }
        }
    }

    private Gf256() {}

    /** The weight of a symbol in the repair that a datagram carries: never 0, and as good as random. */
    static int coefficient(long datagram, long symbol) {
        int hash = ((int) datagram << 16 | ((int) symbol & 0xFFFF)) * 0x9E3779B1;
        hash = (hash ^ (hash >>> 15)) * 0x85EBCA6B;
        return 1 + (hash >>> 16) % (SIZE - 1);
    }

    static int inverse(int a) {
        return INVERSES[a] & 0xFF;
    }

    static void addMultiple(byte[] sum, int factor, byte[] term, int length) {
        for (int i = 0; i < length; i++) {
            sum[i] ^= (byte) times(factor, term[i] & 0xFF);
        }
    }

    static void scale(byte[] bytes, int factor, int length) {
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) times(factor, bytes[i] & 0xFF);
        }
    }

    private static int times(int a, int b) {
        return PRODUCTS[a * SIZE + b] & 0xFF;
    }
}
