package org.refrain.bench.sim;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Region;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;

/** One box without Linux. Its fields are its configuration, which takes effect at each {@link #start}. */
public final class Box implements AutoCloseable {
    public Role role = Role.BRIDGE;
    public Encoding encoding = Encoding.defaultFor(Scheme.MATCH);
    public long dictionaryBytes = 1 << 20;
    public int etherType = LinkSettings.DEFAULT_ETHER_TYPE;
    public @Nullable SharedKey key;
    public int protocol = 1;
    public boolean repair = true;
    /** 0 for no pacing. */
    public long bitsPerSecond;

    public Function<Digest, MessageDigest> digests = Digest::create;
    public Executor background = Runnable::run;
    public FrameSink lan = frame -> {};

    private final long address;
    private final RandomGenerator random;
    private final FrameSink wanPort;
    private final List<Region> memory = new ArrayList<>();
    private List<byte[]> disk = List.of();
    private @Nullable Node node;

    Box(long address, RandomGenerator random, FrameSink wanPort) {
        this.address = address;
        this.random = random;
        this.wanPort = wanPort;
    }

    public void start() {
        node = new Node(
                new NodeSettings(new LinkSettings(role, etherType, address, 1500, key), encoding, bitsPerSecond)
                        .withProtocol(protocol)
                        .withRepair(repair),
                new Surroundings(
                        frame -> lan.accept(frame),
                        new WanMeter(wanPort),
                        this::newDictionary,
                        this::newDictionary,
                        random,
                        background));
        disk = List.of();
    }

    /** Stops without a word to the peer. */
    @Override
    public void close() {
        if (node != null) {
            node.close();
            node = null;
            memory.clear();
        }
    }

    /** Copies the dictionaries as they are now, for the next start to find. */
    public void saveToDisk() {
        disk = memory.stream().map(this::contents).toList();
    }

    /** Overwrites a few bytes anywhere in a dictionary's memory. */
    void corruptMemory() {
        if (!memory.isEmpty()) {
            long at = random.nextLong(Dictionary.footprint(dictionaryBytes) - Integer.BYTES);
            memory.get(random.nextInt(memory.size())).putInt(at, random.nextInt());
        }
    }

    public boolean isRunning() {
        return node != null;
    }

    public Node node() {
        return Objects.requireNonNull(node);
    }

    private Dictionary newDictionary() {
        Region region = Region.allocate(Dictionary.footprint(dictionaryBytes));
        if (!disk.isEmpty()) {
            byte[] saved = disk.get(memory.size());
            for (int at = 0; at < saved.length; at += Region.MAX_RANGE_BYTES) {
                region.write(at, saved, at, Math.min(Region.MAX_RANGE_BYTES, saved.length - at));
            }
        }
        memory.add(region);
        return new Dictionary(region, dictionaryBytes, digests);
    }

    private byte[] contents(Region region) {
        byte[] saved = new byte[(int) Dictionary.footprint(dictionaryBytes)];
        region.read(0, saved, 0, saved.length);
        return saved;
    }
}
