package org.refrain.analyzer.capture;

import com.github.luben.zstd.ZstdInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.refrain.common.settings.Units;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** The compression around a capture, recognised by its first bytes. */
enum Packing {
    GZIP,
    ZSTD,
    XZ,
    BZIP2,
    LZ4;

    /** Twice what {@code xz -9} needs. */
    private static final int XZ_MEMORY_KIB = 128 * 1024;

    private static final int ZSTD_WINDOW_LOG = 31;

    static @Nullable Packing of(int magic) {
        if (magic >>> 16 == 0x1F8B) {
            return GZIP;
        }
        // The second form is a skippable frame, which pzstd writes first.
        if (magic == 0x28B52FFD || (magic & 0xF0FFFFFF) == 0x502A4D18) {
            return ZSTD;
        }
        if (magic == 0xFD377A58) {
            return XZ;
        }
        if (magic == 0x04224D18) {
            return LZ4;
        }
        return magic >>> 8 == 0x425A68 ? BZIP2 : null;
    }

    /** The unpacked bytes. Reading throws {@link EOFException} where the packed ones were cut short. */
    ReadableByteChannel unpack(Input packed) {
        return new Unpacker(this, packed.new Rest());
    }

    private InputStream decoder(InputStream packed) throws IOException {
        return switch (this) {
            case GZIP -> new GZIPInputStream(packed, 1 << 16);
            case ZSTD -> new ZstdInputStream(packed).setLongMax(ZSTD_WINDOW_LOG);
            case XZ -> new XZInputStream(packed, XZ_MEMORY_KIB);
            case BZIP2 -> new BZip2CompressorInputStream(packed, true);
            case LZ4 -> new FramedLZ4CompressorInputStream(packed, true);
        };
    }

    private static final class Unpacker implements ReadableByteChannel {
        private final Packing packing;
        private final Input.Rest packed;
        private final byte[] piece = new byte[1 << 15];
        private @Nullable InputStream decoder;

        Unpacker(Packing packing, Input.Rest packed) {
            this.packing = packing;
            this.packed = packed;
        }

        @Override
        public int read(ByteBuffer target) throws IOException {
            try {
                if (decoder == null) {
                    decoder = packing.decoder(packed);
                }
                int count = decoder.read(piece, 0, Math.min(piece.length, target.remaining()));
                target.put(piece, 0, Math.max(count, 0));
                return count;
            } catch (MemoryLimitException e) {
                throw new BadCapture(
                        "needs over " + XZ_MEMORY_KIB / 1024 + " MiB to unpack",
                        "pipe it in: xz -dc FILE | refrain analyze -");
            } catch (IOException e) {
                if (packed.overrun()) {
                    throw new EOFException();
                }
                throw new BadCapture(
                        "holds damaged " + Units.label(packing) + " data (" + e.getMessage() + ")",
                        "copy or compress the capture again");
            }
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() throws IOException {
            if (decoder != null) {
                decoder.close();
            }
        }
    }
}
