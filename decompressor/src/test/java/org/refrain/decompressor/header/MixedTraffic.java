package org.refrain.decompressor.header;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.refrain.common.frame.Bytes;
import org.refrain.decompressor.header.Sender.Path;
import org.refrain.decompressor.header.Sender.Protocol;

/** Flows of every protocol over every path, which come and go, with damaged and random frames among them. */
final class MixedTraffic {
    private final Random random;
    private final List<Sender> senders = new ArrayList<>();

    MixedTraffic(long seed, int flows) {
        random = new Random(seed);
        for (int i = 0; i < flows; i++) {
            senders.add(newSender());
        }
    }

    byte[] next() {
        int index = random.nextInt(1 + random.nextInt(senders.size()));
        if (random.nextInt(30) == 0) {
            senders.set(index, newSender());
        }
        Sender sender = senders.get(index);
        if (random.nextInt(10) == 0) {
            sender.withOptions(noise(4 * random.nextInt(8)));
        }
        sender.tick(random.nextInt(3), random.nextInt(3)).acknowledge(random.nextInt(2) * random.nextInt(3000));
        byte[] frame = sender.next(random.nextBoolean() ? 32 : random.nextInt(1 << random.nextInt(10)));
        return random.nextInt(4) == 0 ? damage(frame) : frame;
    }

    private byte[] damage(byte[] frame) {
        int at = random.nextInt(Math.min(frame.length - 1, 130));
        switch (random.nextInt(7)) {
            case 0 -> frame[at] ^= (byte) (1 << random.nextInt(8));
            case 1 -> frame[at] = (byte) random.nextInt();
            // The values that stand for right lengths and checksums.
            case 2 -> Bytes.put16(frame, at & ~1, random.nextInt(3));
            case 3 -> {
                return Arrays.copyOf(frame, 14 + random.nextInt(frame.length + 40));
            }
            case 4 -> {
                byte[] trailed = noise(frame.length + random.nextInt(20));
                System.arraycopy(frame, 0, trailed, 0, frame.length);
                return trailed;
            }
            case 5 -> System.arraycopy(noise(frame.length), at, frame, at, frame.length - at);
            default -> {
                return random.nextInt(4) == 0 ? noise(14 + random.nextInt(300)) : damage(damage(frame));
            }
        }
        return frame;
    }

    private Sender newSender() {
        Protocol protocol = Protocol.values()[random.nextInt(Protocol.values().length)];
        Path path = Path.values()[random.nextInt(Path.values().length)];
        return new Sender(protocol, path, random.nextInt(1 << 30)).from(random.nextInt(1 << random.nextInt(12)));
    }

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}
