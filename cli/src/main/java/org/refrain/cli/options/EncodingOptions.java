package org.refrain.cli.options;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.cli.values.Converters;
import org.refrain.common.frame.PacketFilter;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Replacement;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Search;
import org.refrain.common.settings.StorePolicy;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** The mixin of options that shape the encoding. The scheme is apart, because {@code analyze} takes several. */
public final class EncodingOptions {
    @Option(
            names = "--dictionary",
            paramLabel = "SIZE",
            converter = Converters.Size.class,
            description = "Size of each dictionary; the same at both ends (default: 200M).")
    private long dictionaryBytes = 200L << 20;

    @Option(
            names = "--min-payload",
            paramLabel = "N",
            description = "Leave shorter payloads alone (default: 500 for packet, otherwise 32).")
    private @Nullable Integer minPayload;

    @Option(
            names = "--exclude",
            paramLabel = "FILTER",
            converter = Converters.Filter.class,
            description = "A pcap filter for traffic that is never stored or compressed.")
    private PacketFilter exclude = PacketFilter.NOTHING;

    @ArgGroup(validate = false, heading = "%nResearch options (the defaults were chosen by measurement):%n")
    private Research research = new Research();

    public long dictionaryBytes() {
        return dictionaryBytes;
    }

    /** The scheme's defaults, overridden by the options that were given. */
    public Encoding encoding(Scheme scheme) {
        Encoding usual = Encoding.defaultFor(scheme);
        Search search = new Search(
                Objects.requireNonNullElse(research.sampler, usual.search().sampling()),
                Objects.requireNonNullElse(research.window, usual.search().window()),
                Objects.requireNonNullElse(research.period, usual.search().period()));
        StorePolicy policy = new StorePolicy(
                usual.policy().anyProtocol(),
                Objects.requireNonNullElse(minPayload, usual.policy().minPayload()),
                Objects.requireNonNullElse(research.fingerprint, usual.policy().digest()),
                Objects.requireNonNullElse(research.admitAfter, usual.policy().admitAfter()),
                exclude);
        return new Encoding(
                scheme,
                search,
                Objects.requireNonNullElse(research.compress, usual.compression()),
                Objects.requireNonNullElse(research.replacement, usual.replacement()),
                policy);
    }

    static final class Research {
        @Option(
                names = "--sampler",
                paramLabel = "NAME",
                description = "How windows are sampled: product, modp, maxp, fixed or samplebyte.")
        private @Nullable Sampling sampler;

        @Option(names = "--window", paramLabel = "N", description = "Bytes that one sample covers, 8 to 64.")
        private @Nullable Integer window;

        @Option(names = "--period", paramLabel = "N", description = "Mean bytes between samples, 8 to 512.")
        private @Nullable Integer period;

        @Option(
                names = "--compress",
                paramLabel = "CODEC",
                description = "Codec for unmatched bytes: zstd, deflate, lzw or none.")
        private @Nullable Compression compress;

        @Option(
                names = "--admit-after",
                paramLabel = "N",
                description = "Store a payload at its Nth sighting, 1 to 15.")
        private @Nullable Integer admitAfter;

        @Option(
                names = "--replacement",
                paramLabel = "POLICY",
                description = "Which payloads stay longest: lru, or size to favour large ones.")
        private @Nullable Replacement replacement;

        @Option(names = "--fingerprint", paramLabel = "HASH", description = "What names a payload: md5 or sha256.")
        private @Nullable Digest fingerprint;
    }
}
