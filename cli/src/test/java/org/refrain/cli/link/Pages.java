package org.refrain.cli.link;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Text that compresses as web pages do, and differs from seed to seed. */
final class Pages {
    private Pages() {}

    static byte[] text(long seed, int length) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> words = Stream.generate(() -> Long.toString(random.nextLong(1L << 36), 36))
                .limit(200)
                .toList();
        StringBuilder text = new StringBuilder();
        while (text.length() < length) {
            text.append("<li class=\"entry\"><a href=\"/library/");
            random.ints(4, 0, words.size())
                    .forEach(word -> text.append(words.get(word)).append('-'));
            text.append("\">").append(random.nextInt(1000)).append("</a></li>\n");
        }
        return text.substring(0, length).getBytes(StandardCharsets.US_ASCII);
    }

    /** The content with a byte inserted every 20 KB, which shifts all that follows within its TCP segments. */
    static byte[] edited(byte[] content) {
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        for (int at = 0; at < content.length; at += 20_000) {
            edited.write('!');
            edited.write(content, at, Math.min(20_000, content.length - at));
        }
        return edited.toByteArray();
    }
}
