package org.refrain.analyzer.inspect;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.refrain.analyzer.capture.Packet;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Units;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Copies;
import org.refrain.common.wire.EncodedFrame;
import org.refrain.common.wire.WireFrame;
import org.refrain.link.wire.Datagram;

/** One line for each packet of a capture: its number, time, length, ends and what it is. */
public final class Inspection {
    private final int etherType;
    private final WireFrame wire = new WireFrame();
    private final EncodedFrame encoded = new EncodedFrame();
    private final Datagrams datagrams = new Datagrams();
    private long number;
    private long startNs;

    public Inspection(int etherType) {
        this.etherType = etherType;
    }

    public String describe(Packet packet) {
        if (++number == 1) {
            startNs = packet.timeNs();
        }
        return String.format(
                Locale.ROOT,
                "%6d %11.6f %5d  %s",
                number,
                (packet.timeNs() - startNs) / 1e9,
                packet.capturedBytes() + packet.missingBytes(),
                packet.hasFrame()
                        ? content(packet)
                        : "unreadable    an unsupported link type, or no whole link header");
    }

    private String content(Packet packet) {
        Frame frame = packet.frame();
        int typeOffset = Ethernet.typeOffset(frame);
        if (typeOffset < 0 || Bytes.u16(frame.bytes(), typeOffset) != etherType) {
            return line("plain", Headers.describe(frame));
        }
        if (Datagram.hasOurVersion(frame.bytes(), typeOffset + 2, frame.length())
                && Ethernet.destination(frame) != ControlFrame.DESTINATION) {
            Datagrams.Description datagram = datagrams.describe(frame, typeOffset + 2, packet.missingBytes() > 0);
            return line(datagram.kind(), datagram.details());
        }
        String ends = Ethernet.format(Ethernet.source(frame)) + " > " + Ethernet.format(Ethernet.destination(frame));
        if (!wire.wrap(frame, typeOffset)) {
            boolean foreign = wire.version() != WireFrame.VERSION;
            return packet.missingBytes() > 0 && !foreign
                    ? line("cut", ends + " by the snap length")
                    : line(
                            "malformed",
                            ends
                                    + (foreign
                                            ? " of the unknown version " + wire.version()
                                            : " of a wrong length or an unknown type"));
        }
        datagrams.setKeyed(wire.isKeyed());
        String keyed = wire.isKeyed() ? ", keyed" : "";
        if (wire.type() == WireFrame.Type.CONTROL) {
            return control(ends) + keyed;
        }
        if (!encoded.parse(wire)) {
            return line("malformed", ends + " in the body of a " + Units.label(wire.type()) + " frame");
        }
        Frame headers = new Frame(frame.length());
        headers.setLength(encoded.restoreHeaders(headers.bytes()));
        return line(Units.label(wire.type()), Headers.describe(headers) + ": " + encoding() + keyed);
    }

    private String control(String ends) {
        if (!ControlFrame.isIntact(wire)) {
            return line("malformed", ends + " with a failed check");
        }
        ControlFrame control = ControlFrame.read(wire);
        if (control == null) {
            return line("malformed", ends + " with a message that is cut or of an unknown kind");
        }
        return line(
                Units.label(control.message().kind()),
                Ethernet.format(Ethernet.source(wire.frame())) + " (" + Units.label(control.role()) + ") "
                        + (control.session() == ControlFrame.NO_SESSION
                                ? "no session"
                                : "session " + HexFormat.of().toHexDigits(control.session()))
                        + ": " + Messages.describe(control.message()));
    }

    private String encoding() {
        List<Integer> names = IntStream.range(0, encoded.nameCount())
                .map(encoded::name)
                .boxed()
                .toList();
        if (wire.type() == WireFrame.Type.REPEAT) {
            return "all of " + Messages.names(names) + (encoded.renews() ? ", renewed" : "");
        }
        String data = Figures.count(encoded.dataLength(), "byte")
                + (encoded.codec() == Compression.NONE ? " uncompressed" : " of " + Units.label(encoded.codec()))
                + (encoded.modelSlot() == 0 ? "" : " with model " + encoded.modelSlot());
        if (names.isEmpty()) {
            return data;
        }
        if (wire.type() == WireFrame.Type.SYNC) {
            return data + " against " + Messages.names(names);
        }
        Copies copies = encoded.copies();
        int copied = IntStream.range(0, copies.count()).map(copies::length).sum();
        return Figures.count(copied, "byte") + " in " + Figures.count(copies.count(), "run") + " from "
                + Messages.names(names) + (encoded.dataLength() == 0 ? "" : ", and " + data);
    }

    private static String line(String kind, String details) {
        return String.format("%-12s  %s", kind, details);
    }
}
