package org.refrain.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;

/** What a file's mode allows to users other than this process's. */
@Internal
public final class FileModes {
    private FileModes() {}

    /** False if the file cannot be looked at. */
    public static boolean grants(Path file, PosixFilePermission permission) {
        try {
            return Files.getPosixFilePermissions(file).contains(permission);
        } catch (IOException unknown) {
            return false;
        }
    }
}
