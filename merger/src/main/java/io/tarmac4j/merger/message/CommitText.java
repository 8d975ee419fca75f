package io.tarmac4j.merger.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.util.RawParseUtils;

/** Reads a commit's message as {@code git rebase} does. */
public final class CommitText {
  private CommitText() {}

  /** Decodes it, takes each byte that is not valid as Latin-1, and drops leading blank lines. */
  public static String message(RevCommit commit) {
    byte[] raw = commit.getRawBuffer();
    int start = RawParseUtils.commitMessage(raw, 0);
    if (start < 0) {
      return "";
    }
    ByteBuffer bytes = ByteBuffer.wrap(raw, start, raw.length - start);
    CharBuffer text = CharBuffer.allocate(2 * bytes.remaining());
    CharsetDecoder decoder = encoding(commit).newDecoder();
    CoderResult result = decoder.decode(bytes, text, true);
    while (result.isError()) {
      text.put((char) (bytes.get() & 0xff));
      result = decoder.decode(bytes, text, true);
    }
    return text.flip().toString().replaceFirst("\\A(?:[ \\t\\r]*+\\n)++", "");
  }

  private static Charset encoding(RevCommit commit) {
    try {
      return commit.getEncoding();
    } catch (IllegalArgumentException unknown) {
      return UTF_8;
    }
  }
}
