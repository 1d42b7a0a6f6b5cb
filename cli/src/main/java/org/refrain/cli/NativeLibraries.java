package org.refrain.cli;

import com.sun.jna.Platform;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Left alone, JNA and zstd copy their native code to a temporary folder, which may be noexec, full or read-only. */
final class NativeLibraries {
    private NativeLibraries() {}

    /** Points both to the copies that the build has unpacked, if this machine has one. Call it before either is used. */
    static void useUnpacked() {
        Path folder = ownJar().resolveSibling("lib/native");
        Path jna = folder.resolve("jna").resolve(Platform.RESOURCE_PREFIX);
        if (Files.isDirectory(jna)
                && System.getProperties().putIfAbsent("jna.boot.library.path", jna.toString()) == null) {
            System.setProperty("jna.nounpack", "true");
        }
        Path zstd = folder.resolve("zstd/linux-" + System.getProperty("os.arch") + "/libzstd-jni.so");
        if (Platform.isLinux() && Files.exists(zstd)) {
            System.getProperties().putIfAbsent("ZstdNativePath", zstd.toString());
        }
    }

    private static Path ownJar() {
        try {
            return Path.of(NativeLibraries.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}
