import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Prints the licences and notices of the libraries in a folder of jars, or fails if the index and the jars disagree.
 * The arguments are the index and that folder.
 */
final class Notices {
    private static final Pattern LEGAL_FILE =
            Pattern.compile("(?i)(META-INF/(.*/)?)?[^/]*(licen[cs]e|notice|copying)[^/]*(?<!\\.class)");
    private static final Map<String, Pattern> FOREIGN_PARTS = Map.of(
            "native", Pattern.compile(".*\\.(so(\\.\\d+)*|a|dll|dylib|jnilib)"),
            "shaded", Pattern.compile("(.*/)?(shaded|shadow|repackaged|relocated|thirdparty)/.*\\.class"));

    private final Path index;
    /** Each part that is shipped, with the legal texts that it carries itself. */
    private final Map<String, List<String>> parts = new TreeMap<>();

    private final Map<String, String> firstPartWithText = new HashMap<>();
    private final StringBuilder notices = new StringBuilder("The libraries in share/refrain/lib, and their terms.\n");
    private final List<String> problems = new ArrayList<>();

    private Notices(Path index) {
        this.index = index;
    }

    public static void main(String[] args) throws IOException {
        Notices all = new Notices(Path.of(args[0]));
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(Path.of(args[1]), "*.jar")) {
            for (Path jar : jars) {
                if (!jar.getFileName().toString().startsWith("refrain-")) {
                    all.findParts(jar);
                }
            }
        }
        all.followIndex();
        if (!all.problems.isEmpty()) {
            all.problems.forEach(problem -> System.err.println(args[0] + ": " + problem));
            System.exit(1);
        }
        System.out.write(all.notices.toString().getBytes(StandardCharsets.UTF_8));
        System.exit(System.out.checkError() ? 1 : 0);
    }

    private void findParts(Path jar) throws IOException {
        String name = jar.getFileName().toString().replaceFirst("\\.jar$", "");
        List<String> texts = new ArrayList<>();
        parts.put(name, texts);
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                if (LEGAL_FILE.matcher(entry.getName()).matches()) {
                    texts.add(new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
                }
                FOREIGN_PARTS.forEach((kind, pattern) -> {
                    if (pattern.matcher(entry.getName()).matches()) {
                        parts.put(name + ":" + kind, new ArrayList<>());
                    }
                });
            }
        }
    }

    private void followIndex() throws IOException {
        for (String line : Files.readAllLines(index)) {
            String[] columns = line.split("\\s*\\|\\s*", -1);
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            } else if (columns.length != 4) {
                problems.add("'" + line + "' lacks its four columns; write it like the other lines");
            } else if (parts.containsKey(columns[0])) {
                append(columns[0], columns[1], columns[2], columns[3]);
            } else {
                problems.add(columns[0] + " is listed twice or is not shipped; remove its line");
            }
        }
        parts.keySet().forEach(part -> problems.add(part + " is shipped without its notice; add a line for it"));
    }

    private void append(String part, String title, String licence, String files) throws IOException {
        List<String> texts = parts.remove(part);
        for (String file : files.isBlank() ? new String[0] : files.split(" +")) {
            if (Files.exists(index.resolveSibling(file))) {
                texts.add(Files.readString(index.resolveSibling(file)));
            } else {
                problems.add(file + " is missing; put it in this folder");
            }
        }
        if (texts.isEmpty()) {
            problems.add(part + " carries no licence; put the text in this folder, and name it on its line");
        }
        String rule = "=".repeat(79);
        notices.append("\n%s\n%s: %s, under %s\n%s\n".formatted(rule, part, title, licence, rule));
        for (String text : texts) {
            String earlier = firstPartWithText.putIfAbsent(text.strip(), part);
            String heading = text.strip().lines().findFirst().orElse("").strip();
            notices.append('\n')
                    .append(earlier == null ? text.stripTrailing() : "See \"" + heading + "\" under " + earlier + ".")
                    .append('\n');
        }
    }
}
