package org.refrain.common;

import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;

/** Seeded text that compresses about as well as prose, with few long repeats. */
public final class TestText {
    private static final String[] WORDS = words();

    private TestText() {}

    public static byte[] of(long seed, int length) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder(length + 16);
        while (text.length() < length) {
            // Low numbers are far more likely, as common words are.
            text.append(WORDS[(int) Math.pow(WORDS.length, random.nextDouble()) - 1]);
            text.append(random.nextInt(12) == 0 ? ".\n" : " ");
        }
        return text.substring(0, length).getBytes(StandardCharsets.US_ASCII);
    }

    public static byte[] random(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    private static String[] words() {
        SplittableRandom random = new SplittableRandom(0);
        String letters = "eeeetttaaooiinnsshrdlcumwfgypb";
        String[] words = new String[2000];
        for (int i = 0; i < words.length; i++) {
            StringBuilder word = new StringBuilder();
            random.ints(3 + random.nextInt(8), 0, letters.length()).forEach(at -> word.append(letters.charAt(at)));
            words[i] = word.toString();
        }
        return words;
    }
}
