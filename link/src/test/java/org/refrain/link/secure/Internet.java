package org.refrain.link.secure;

import static org.refrain.common.link.Moment.MILLISECOND;

import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.SharedKey;

/** Channels at named addresses, a delay between them, and a clock that jumps from one event to the next. */
final class Internet {
    static final String LISTENER = "listener";
    static final SharedKey KEY = key(1);

    record Datagram(String from, String to, byte[] bytes, long sentNs) {
        DatagramType type() {
            return DatagramType.of(bytes, bytes.length);
        }
    }

    final class End implements ChannelOwner<String> {
        final List<Integer> delivered = new ArrayList<>();
        SecureChannel<String> channel;
        String address;
        long deliveredNs;

        void moveTo(String newAddress) {
            ends.remove(address);
            address = newAddress;
            ends.put(address, this);
        }

        boolean send(int number) {
            byte[] payload = new byte[Integer.BYTES];
            Bytes.put32(payload, 0, number);
            return channel.send(payload, 0, payload.length, nowNs);
        }

        Verdict receive(byte[] datagram, String from) {
            return channel.onDatagram(datagram, datagram.length, from, nowNs);
        }

        ChannelStatus<String> status() {
            return channel.status(nowNs);
        }

        @Override
        public void transmit(byte[] bytes, int length, String to) {
            Datagram datagram = new Datagram(address, to, Arrays.copyOf(bytes, length), nowNs);
            log.add(datagram);
            if (!lost.test(datagram)) {
                flying.add(new Flight(datagram, nowNs + delayNs.applyAsLong(datagram), log.size()));
            }
        }

        @Override
        public void deliver(byte[] payload, int length) {
            delivered.add(Bytes.i32(payload, 0));
            deliveredNs = nowNs;
        }
    }

    private record Flight(Datagram datagram, long arrivalNs, int order) {}

    final List<Datagram> log = new ArrayList<>();
    final SecureRandom random = seeded(1);
    ToLongFunction<Datagram> delayNs = datagram -> 20 * MILLISECOND;
    Predicate<Datagram> lost = datagram -> false;
    /** What the listener's name resolves to. */
    String resolved = LISTENER;

    long nowNs = -5000 * MILLISECOND;

    private final Map<String, End> ends = new HashMap<>();
    private final PriorityQueue<Flight> flying =
            new PriorityQueue<>(Comparator.comparingLong(Flight::arrivalNs).thenComparingInt(Flight::order));

    static SharedKey key(int number) {
        byte[] secret = new byte[SharedKey.BYTES];
        Bytes.put32(secret, 0, number);
        return new SharedKey(secret);
    }

    static SecureRandom seeded(long seed) {
        try {
            SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
            random.setSeed(seed);
            return random;
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    /** Replaces whatever ran at the address, as a crash and a restart do. */
    End listen() {
        End end = endAt(LISTENER);
        end.channel = new Responder<>(KEY, random, end);
        return end;
    }

    End call(String address) {
        return call(address, KEY);
    }

    End call(String address, SharedKey key) {
        End end = endAt(address);
        end.channel = new Initiator<>(key, () -> resolved, Initiator.DEFAULT_KEEPALIVE_SECONDS, random, end, nowNs);
        return end;
    }

    void unplug(End end) {
        ends.remove(end.address);
    }

    List<Datagram> sent(DatagramType type) {
        return log.stream().filter(datagram -> datagram.type() == type).toList();
    }

    Datagram last() {
        return log.get(log.size() - 1);
    }

    void run(long spanNs) {
        long endNs = nowNs + spanNs;
        for (long nextNs = nextEventNs(); nextNs <= endNs; nextNs = nextEventNs()) {
            nowNs = Math.max(nowNs, nextNs);
            if (!flying.isEmpty() && flying.element().arrivalNs() <= nowNs) {
                Datagram datagram = flying.remove().datagram();
                if (ends.containsKey(datagram.to())) {
                    ends.get(datagram.to()).receive(datagram.bytes(), datagram.from());
                }
            }
            ends.values().stream()
                    .filter(end -> end.channel.nextDeadlineNs() <= nowNs)
                    .forEach(end -> end.channel.tick(nowNs));
        }
        nowNs = endNs;
    }

    private long nextEventNs() {
        long arrivalNs =
                flying.isEmpty() ? SecureChannel.NEVER : flying.element().arrivalNs();
        return ends.values().stream()
                .mapToLong(end -> end.channel.nextDeadlineNs())
                .reduce(arrivalNs, Math::min);
    }

    private End endAt(String address) {
        End end = new End();
        end.moveTo(address);
        return end;
    }
}
