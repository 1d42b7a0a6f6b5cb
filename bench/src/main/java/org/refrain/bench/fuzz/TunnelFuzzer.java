package org.refrain.bench.fuzz;

import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.function.Function;
import org.refrain.common.settings.SharedKey;
import org.refrain.link.secure.ChannelOwner;
import org.refrain.link.secure.Initiator;
import org.refrain.link.secure.Keyring;
import org.refrain.link.secure.Responder;
import org.refrain.link.secure.SecureChannel;
import org.refrain.link.secure.Verdict;

/**
 * No datagram makes an end of a live tunnel throw, answer or deliver, or spoils its session. The input is tried as it is,
 * and as a mask over a true datagram in flight, which leads the fuzzer past the session's index.
 */
public final class TunnelFuzzer {
    private static final SharedKey KEY = new SharedKey(new byte[SharedKey.BYTES]);
    private static final byte[] PAYLOAD = new byte[40];

    private static final SecureRandom RANDOM = seeded();
    private static final Keyring<End> KEYRING = new Keyring<>(RANDOM);
    private static final End LISTENER =
            KEYRING.add(KEY, slot -> new End(end -> new Responder<>(KEY, slot, RANDOM, end)));
    private static final End CALLER = new End(end -> new Initiator<>(KEY, () -> "peer", 25, RANDOM, end, 0));

    private static long nowNs;

    private static final class End implements ChannelOwner<String> {
        final SecureChannel<String> channel;
        byte[] transmitted = {};
        long outputs;

        End(Function<End, SecureChannel<String>> newChannel) {
            channel = newChannel.apply(this);
        }

        boolean accepts(byte[] datagram) {
            return channel.onDatagram(datagram, datagram.length, "peer", nowNs) == Verdict.ACCEPTED;
        }

        @Override
        public void transmit(byte[] datagram, int length, String to) {
            transmitted = Arrays.copyOf(datagram, length);
            outputs++;
        }

        @Override
        public void deliver(byte[] payload, int length) {
            outputs++;
        }
    }

    private TunnelFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        // A millisecond an input is enough for the handshakes that a long run needs.
        nowNs += 1_000_000;
        if (CALLER.channel.nextDeadlineNs() <= nowNs) {
            CALLER.channel.tick(nowNs);
            pass(CALLER, LISTENER, input);
            pass(LISTENER, CALLER, input);
        }
        CALLER.channel.send(PAYLOAD, 0, PAYLOAD.length, nowNs);
        pass(CALLER, LISTENER, input);
        LISTENER.channel.send(PAYLOAD, 0, PAYLOAD.length, nowNs);
        pass(LISTENER, CALLER, input);
    }

    private static void pass(End sender, End receiver, byte[] input) {
        byte[] genuine = sender.transmitted;
        byte[] masked = Arrays.copyOf(genuine, input.length);
        for (int i = 0; i < input.length; i++) {
            masked[i] ^= input[i];
        }
        long outputs = receiver.outputs;
        for (byte[] forged : new byte[][] {input, masked}) {
            KEYRING.find(forged, forged.length);
            if (!Arrays.equals(forged, genuine) && (receiver.accepts(forged) || receiver.outputs != outputs)) {
                throw new AssertionError("a forged datagram had an effect");
            }
        }
        if (!receiver.accepts(genuine)) {
            throw new AssertionError("a true datagram was refused");
        }
    }

    private static SecureRandom seeded() {
        try {
            SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
            random.setSeed(1);
            return random;
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
