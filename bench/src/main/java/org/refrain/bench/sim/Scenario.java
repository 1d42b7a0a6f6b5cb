package org.refrain.bench.sim;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.refrain.common.TestText;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.PeerState;
import org.refrain.sim.link.LinkShape;

/** One seed's story: random settings, traffic through random faults, and then a healed link that must save again. */
public final class Scenario {
    /** How many frames both sites offered to a running box, and the far box's counters, summed over its restarts. */
    public record Outcome(long frames, Counters far) {}

    /** The near site's. The far site sends an eighth as many. */
    static final int FRAMES = 10_000;

    private static final int MAX_HELD_FRAMES = 1 << 15;

    private final int protocol;
    private final RandomGenerator random;
    private final LinkShape healthy;
    private final LinkShape faulty;
    private final Network network;
    private final Oracle forwardOracle;
    private final Oracle backwardOracle;
    private final Traffic forwardTraffic;
    private final Traffic backwardTraffic;
    private final Counters totals = new Counters();
    private int trainings;
    private boolean weak;

    private Scenario(long seed, int protocol) {
        this.protocol = protocol;
        random = new SplittableRandom(seed);
        Duration delay = Duration.ofMillis(pick(0, 1, 20, 300));
        healthy = LinkShape.unlimited(delay);
        LinkShape lossy = healthy.withBurstyLoss(chance(0.7, 0.2), pick(1, 1, 5, 40));
        double duplication = chance(0.3, 0.05);
        double reordering = chance(0.3, 0.1);
        double corruption = chance(0.3, 0.02);
        faulty = lossy.withDuplication(duplication)
                .withReordering(reordering, delay.plusMillis(1))
                .withCorruption(corruption);
        network = new Network(random.nextLong(), healthy);
        boolean linkKeepsOrder = duplication + reordering + corruption == 0;
        forwardOracle = new Oracle(linkKeepsOrder);
        backwardOracle = new Oracle(linkKeepsOrder);
        forwardTraffic = new Traffic(random, protocol > 1);
        backwardTraffic = new Traffic(random, protocol > 1).fromFarSite();
    }

    /** Throws, naming the seed, if a promise is broken. */
    public static Outcome run(long seed, int protocol) {
        return run(seed, protocol, network -> {});
    }

    /** The same story after {@code sabotage} has broken a box, to show that the break is noticed. */
    static Outcome run(long seed, int protocol, Consumer<Network> sabotage) {
        Scenario scenario = new Scenario(seed, protocol);
        try {
            scenario.configure();
            sabotage.accept(scenario.network);
            scenario.suffer();
            scenario.heal();
            return new Outcome(scenario.network.framesTaken(), scenario.totals);
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError("seed " + seed + ": " + e + "\n" + scenario.describe(), e);
        } finally {
            scenario.network.close();
        }
    }

    private String describe() {
        StringJoiner lines = new StringJoiner("\n").add(faulty.toString()).add(network.near.encoding.toString());
        if (network.near.isRunning() && network.far.isRunning()) {
            lines.add("sender " + network.sender()).add("receiver " + network.receiver());
        }
        return lines.toString();
    }

    private void configure() {
        Encoding encoding = Encodings.random(random);
        long dictionaryBytes = pick(64, 64, 256, 1024) * 1024L;
        SharedKey key =
                random.nextInt(4) == 0 ? new SharedKey(TestText.random(random.nextLong(), SharedKey.BYTES)) : null;
        weak = random.nextInt(4) == 0;
        boolean bridges = random.nextBoolean();
        // Training is slow, so in most stories the background thread never gets round to it.
        trainings = random.nextInt(8) == 0 ? 3 : 0;
        for (Box box : List.of(network.near, network.far)) {
            box.protocol = protocol;
            box.repair = protocol > 1 && random.nextInt(4) > 0;
            box.encoding = encoding;
            box.dictionaryBytes = dictionaryBytes;
            box.key = key;
            box.digests = weak ? digest -> new WeakDigest() : Digest::create;
            box.background = task -> {
                if (trainings-- > 0) {
                    task.run();
                }
            };
        }
        network.near.role = bridges ? Role.BRIDGE : Role.COMPRESSOR;
        network.far.role = bridges ? Role.BRIDGE : Role.DECOMPRESSOR;
        network.near.bitsPerSecond = random.nextInt(20) == 0 ? 2_000_000 : 0;
        network.forward.setWitness(forwardOracle);
        network.backward.setWitness(backwardOracle);
        network.far.lan = forwardOracle::onDelivered;
        network.near.lan = backwardOracle::onDelivered;
        network.start();
    }

    private void suffer() {
        network.reshape(faulty);
        int mishapOdds = pick(300, 2000, 1_000_000);
        boolean badMemory = random.nextInt(4) == 0;
        // Frames that come in one batch share a bundle.
        int batchOdds = protocol == 1 ? 1 : pick(1, 4, 40);
        for (int i = 0; i < FRAMES; i++) {
            offer(forwardTraffic.next());
            if (random.nextInt(8) == 0) {
                Frame frame = backwardTraffic.next();
                backwardOracle.onOffered(frame);
                network.offer(network.far, frame);
            }
            if (batchOdds == 1 || random.nextInt(batchOdds) == 0) {
                network.run(random.nextInt(2000) == 0 ? 3 * Moment.SECOND : random.nextLong(2 * Moment.MILLISECOND));
            }
            if (random.nextInt(mishapOdds) == 0) {
                mishap(anyBox());
            }
            if (badMemory && random.nextInt(4) == 0) {
                anyBox().corruptMemory();
            }
            if (i % 256 == 0) {
                checkBounds();
            }
        }
    }

    private void mishap(Box box) {
        if (!box.isRunning()) {
            box.start();
            return;
        }
        switch (random.nextInt(8)) {
            case 0 ->
                (random.nextBoolean() ? network.forward : network.backward)
                        .reshape(healthy.withLoss(1), network.nowNs());
            case 1 -> box.node().reset(network.nowNs());
            // A copy that is older than the restart that finds it, as after a power cut or in a clone.
            case 2 -> box.saveToDisk();
            case 3, 4 -> stop(box);
            default -> network.reshape(faulty);
        }
    }

    private void stop(Box box) {
        if (random.nextBoolean()) {
            box.node().sayGoodbye(network.nowNs());
        }
        if (random.nextBoolean()) {
            box.saveToDisk();
        }
        if (box.equals(network.far)) {
            addFarCounters();
        }
        box.close();
        if (random.nextInt(4) > 0) {
            box.start();
        }
    }

    private void heal() {
        network.reshape(healthy);
        Stream.of(network.near, network.far).filter(box -> !box.isRunning()).forEach(Box::start);
        network.run(30 * Moment.SECOND);
        require(
                network.sender().state() == PeerState.UP,
                "the sender is " + network.sender().state());
        require(
                network.receiver().state() == PeerState.UP,
                "the receiver is " + network.receiver().state());
        require(
                network.sender().counters().get(Counter.PROTOCOL) == protocol,
                "the sender keeps to the older protocol");
        require(network.receiver().counters().get(Counter.QUEUED_FRAMES) == 0, "frames are still held");

        long payloadSeed = random.nextLong();
        for (int round = 0; round < 5; round++) {
            sendFile(payloadSeed);
        }
        Counters before = network.sender().counters();
        long deliveredBefore = forwardOracle.delivered();
        int frames = sendFile(payloadSeed);
        Counters after = network.sender().counters();
        require(forwardOracle.delivered() - deliveredBefore == frames, "a clean link loses frames");
        long in = after.get(Counter.BYTES_IN) - before.get(Counter.BYTES_IN);
        long out = after.get(Counter.BYTES_OUT) - before.get(Counter.BYTES_OUT);
        // Under the weak digest, many of the names are on the blacklist by now.
        require(out < in * (weak ? 0.95 : 0.25), "a repeat of " + in + " bytes still costs " + out);
        addFarCounters();
    }

    private int sendFile(long seed) {
        int frames = 24;
        for (int i = 0; i < frames; i++) {
            offer(forwardTraffic.carrying(TestText.random(seed + i, 1400)));
            network.run(Moment.MILLISECOND);
        }
        network.run(3 * Moment.SECOND);
        return frames;
    }

    private void offer(Frame frame) {
        forwardOracle.onOffered(frame);
        network.offer(network.near, frame);
    }

    private void checkBounds() {
        // Under protocol 2 a flow's first frame may grow, and the box has bytes of its own to send.
        if (network.near.isRunning() && protocol == 1) {
            Counters sender = network.sender().counters();
            require(sender.get(Counter.BYTES_OUT) <= sender.get(Counter.BYTES_IN), "frames grew");
        }
        if (network.far.isRunning()) {
            Counters receiver = network.receiver().counters();
            require(receiver.get(Counter.QUEUED_FRAMES) <= MAX_HELD_FRAMES, "too many frames are held");
            require(receiver.get(Counter.DICTIONARY_USED_BYTES) <= network.far.dictionaryBytes, "the dictionary grew");
        }
    }

    private void addFarCounters() {
        Counters counters = network.receiver().counters();
        for (Counter counter : Counter.values()) {
            totals.add(counter, counters.get(counter));
        }
    }

    private Box anyBox() {
        return random.nextBoolean() ? network.near : network.far;
    }

    private int pick(int... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Zero, or with the given odds a chance of up to {@code most}, small ones more often. */
    private double chance(double odds, double most) {
        return random.nextDouble() < odds ? most * Math.pow(random.nextDouble(), 3) : 0;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
