package org.refrain.decompressor.header;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.header.Records;
import org.refrain.compressor.header.HeaderEncoder;
import org.refrain.decompressor.header.Sender.Path;
import org.refrain.decompressor.header.Sender.Protocol;

class ContractTest {
    private final HeaderEncoder encoder = new HeaderEncoder();
    private final HeaderDecoder decoder = new HeaderDecoder();
    private final RecordedHeader header = new RecordedHeader();
    private final byte[] record = new byte[HeaderEncoder.MAX_RECORD_BYTES];
    private final Sender download = new Sender(Protocol.TCP, Path.IPV4, 1);

    @ParameterizedTest
    @CsvSource({"TCP, 0", "UDP, 0", "RTP, 12", "ESP, 8", "ESP_IN_UDP, 8", "WIREGUARD, 16", "QUIC, 9", "MODBUS, 7"})
    void recordCoversUpToThePayloadAndItsPrefixOnlyIfAsked(Protocol protocol, int prefixBytes) {
        encoder.begin(0);
        for (Path path : Path.values()) {
            Sender sender = new Sender(protocol, path, path.ordinal());
            encode(sender.next(50), true);
            byte[] frame = sender.next(50);
            Layout layout = new Layout();
            layout.parse(Frame.copyOf(frame), true);

            encode(frame, false);
            assertThat(encoder.coveredBytes()).isEqualTo(layout.payloadStart());
            encode(frame, true);
            assertThat(encoder.coveredBytes()).isEqualTo(layout.payloadStart() + prefixBytes);
            assertThat(encoder.payloadEnd()).isEqualTo(frame.length);
        }
    }

    @Test
    void paddingOfZerosIsNotCarriedButAnyOtherTrailerIs() {
        byte[] padded = Arrays.copyOf(new Sender(Protocol.UDP, Path.IPV4, 1).next(3), 60);
        encoder.begin(0);

        encode(padded, true);
        assertThat(encoder.payloadEnd()).isEqualTo(45);
        padded[59] = 1;
        encode(padded, true);
        assertThat(encoder.payloadEnd()).isEqualTo(60);
    }

    @Test
    void longestFrameIsExact() {
        Bundle bundle = new Bundle(encoder, 0);
        bundle.add(download.next(Records.MAX_FRAME_BYTES - 66), true, 15);

        assertThat(bundle.decodeWith(decoder)).isTrue();
    }

    @Test
    void olderInstallNeverReplacesANewerOne() {
        deliver(0);
        Bundle late = bundleOfOne(1);
        encoder.onGivenUp(1);
        deliver(2);

        assertThat(late.decodeWith(decoder)).isTrue();
        assertThat(deliver(3)).as("the size of a record that uses the base").isLessThan(6);
    }

    @Test
    void bundleWithoutRecordsHoldsNothingUp() {
        encoder.begin(0);
        encode(download.next(100), true);
        encoder.undo();
        for (int number = 1; number < 100; number++) {
            deliver(number);
        }
        download.acknowledge(1 << 30).tick(1 << 30, 0);
        for (int number = 100; number < 110; number++) {
            deliver(number);
        }

        assertThat(deliver(110)).as("the size of a record on a renewed base").isLessThan(6);
    }

    @Test
    void cutRecordIsRefusedAndChangesNothing() {
        Bundle bundle = bundleOfOne(0);
        byte[] whole = bundle.records();
        decoder.begin(0);

        for (int end = 0; end < whole.length; end++) {
            assertThat(decoder.decode(whole, 0, end, header)).isEqualTo(HeaderDecoder.MALFORMED);
        }
        assertThat(decoder.decode(whole, 0, whole.length, header)).isEqualTo(whole.length);
    }

    @Test
    void damagedRecordsAreRefusedOrGiveAPossibleFrame() {
        MixedTraffic traffic = new MixedTraffic(6, 20);
        Random random = new Random(6);
        byte[] frame = new byte[Records.MAX_FRAME_BYTES];
        int accepted = 0;
        for (int number = 0; number < 20_000; number++) {
            Bundle bundle = new Bundle(encoder, number);
            bundle.add(traffic.next(), true, 0);
            encoder.onDelivered(number);
            byte[] damaged = bundle.records();
            damaged[random.nextInt(damaged.length)] ^= (byte) (1 << random.nextInt(8));
            decoder.begin(number);
            if (decoder.decode(damaged, 0, damaged.length, header) != HeaderDecoder.MALFORMED) {
                accepted++;
                assertThat(header.payloadEnd()).isBetween(header.coveredBytes(), header.frameLength());
                header.finish(frame);
            }
        }

        assertThat(accepted).isBetween(1000, 19_000);
    }

    @Test
    void misuseIsRefused() {
        byte[] frame = download.next(10);
        assertThatIllegalStateException().isThrownBy(() -> encode(frame, true));
        encoder.begin(5);
        assertThatIllegalStateException().isThrownBy(encoder::undo);
        assertThatIllegalArgumentException().isThrownBy(() -> encode(new byte[13], true));
        assertThatIllegalArgumentException().isThrownBy(() -> encoder.encode(frame, 60, true, 16, record, 0));
        for (int i = 0; i < Records.MAX_PER_BUNDLE; i++) {
            encode(frame, true);
        }
        assertThatIllegalStateException().isThrownBy(() -> encode(frame, true));
        assertThatIllegalArgumentException().isThrownBy(() -> encoder.begin(5));
    }

    @Test
    void nothingIsAllocatedForAFrame() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        byte[][] frames =
                Stream.generate(new MixedTraffic(7, 200)::next).limit(10_000).toArray(byte[][]::new);
        long allocated = 0;
        for (long number = 0; number < 2L * frames.length; ) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (byte[] frame : frames) {
                encoder.begin(number);
                decoder.begin(number);
                decoder.decode(record, 0, encode(frame, true), header);
                header.finish(frame);
                encoder.onDelivered(number++);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }

        assertThat(allocated).isLessThan(frames.length);
    }

    private int encode(byte[] frame, boolean coverPrefix) {
        return encoder.encode(frame, frame.length, coverPrefix, 0, record, 0);
    }

    private Bundle bundleOfOne(long number) {
        Bundle bundle = new Bundle(encoder, number);
        bundle.add(download.next(100), true, 0);
        return bundle;
    }

    /** Returns the size of the bundle's one record. */
    private int deliver(long number) {
        Bundle bundle = bundleOfOne(number);
        assertThat(bundle.decodeWith(decoder)).isTrue();
        encoder.onDelivered(number);
        return bundle.records().length;
    }
}
