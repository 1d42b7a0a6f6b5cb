package org.refrain.endhost;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;

/** Seeded text whose words differ from topic to topic. */
public final class Prose {
    private Prose() {}

    public static byte[] about(long topic, int length) {
        Random random = new Random(topic);
        String[] words = new String[400];
        Arrays.setAll(words, i -> Long.toString(random.nextLong(1L << 20, 1L << 40), 36));
        StringBuilder text = new StringBuilder();
        while (text.length() < length) {
            text.append(words[random.nextInt(words.length)]).append(random.nextInt(10) == 0 ? '\n' : ' ');
        }
        return text.substring(0, length).getBytes(StandardCharsets.US_ASCII);
    }
}
