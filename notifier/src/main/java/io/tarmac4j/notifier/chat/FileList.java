package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.Landing;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** A short summary of a landing's files, in the format of CIA.vc. */
final class FileList {
  private static final int WIDTH = 60;

  private FileList() {}

  static String of(Landing landing) {
    List<String> files = landing.files();
    if (files.size() <= 1) {
      return String.join("", files);
    }
    String directory = commonDirectory(files);
    String names =
        files.stream().map(f -> f.substring(directory.length())).collect(Collectors.joining(" "));
    if (names.length() > WIDTH) {
      int directories = landing.directoryCount();
      names =
          landing.fileCount() + " files" + (directories > 1 ? " in " + directories + " dirs" : "");
    }
    return directory + " (" + names + ")";
  }

  private static String commonDirectory(List<String> files) {
    String prefix = StringUtils.getCommonPrefix(files.toArray(String[]::new));
    return prefix.substring(0, prefix.lastIndexOf('/') + 1);
  }
}
