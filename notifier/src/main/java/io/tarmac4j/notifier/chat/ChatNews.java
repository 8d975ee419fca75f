package io.tarmac4j.notifier.chat;

import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.BOLD;
import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.ORANGE;

import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Asker;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Push;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What one chat network is told of an event: in the target's channels, and privately. */
public record ChatNews(Event event, Target target, ChatNetwork network) {
  /** A push of more proposals than this is cut short. */
  private static final int LONGEST_PUSH = 5;

  /** How many landings of such a push get a line of their own. */
  private static final int SHOWN = 4;

  private static final int NAMES_WIDTH = 200;
  private static final Set<Event.Type> ENDS =
      Set.of(Event.Type.LANDED, Event.Type.REJECTED, Event.Type.CANCELLED);

  /** What to say in a channel of the target's. */
  public Optional<Announcement> in(Channel channel, TextStyle style) {
    if (event.isPrivate()) {
      return Channel.isPrivateTo(target, channel.address())
          ? new ChatNews(event.disclosed(), target, network).in(channel, style)
          : Optional.empty();
    }
    Push push = event.push();
    Landing landing = event.landing();
    if (push != null && landing != null && push.size() > LONGEST_PUSH) {
      if (push.position() <= SHOWN) {
        return Optional.of(Announcement.brief(landing, target, style));
      }
      return push.position() == push.size()
          ? Optional.of(summary(push, landing, style))
          : Optional.empty();
    }
    Optional<Announcement> news = Announcement.of(event, target, style);
    if (news.isPresent()) {
      return event.type() == Event.Type.REJECTED
          ? news.map(it -> it.addressedTo(authorAndAskers(), style))
          : news;
    }
    var askers = waiting().filter(asker -> channel.isAt(String.valueOf(asker.channel())));
    List<String> names = askers.map(this::name).toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(privately(style).addressedTo(names, style));
  }

  /** Who is told privately: those who asked privately, or in a channel that is not told. */
  public List<String> people() {
    return waiting()
        .flatMap(
            asker -> {
              String address = String.valueOf(asker.channel());
              return Channel.isDirect(address)
                  ? Stream.of(Channel.person(address))
                  : Stream.of(name(asker))
                      .filter(any -> event.isPrivate() && !Channel.isPrivateTo(target, address));
            })
        .distinct()
        .toList();
  }

  /** How it ended. This never says which private proposal it was, or why. */
  public Announcement privately(TextStyle style) {
    boolean landed = event.type() == Event.Type.LANDED;
    if (event.isPrivate()) {
      String end = landed ? "landed" : "was " + event.type();
      return line("the private proposal that you asked to land " + end, style);
    }
    String name = BOLD.in(style, String.valueOf(event.proposal()));
    String why = style.plain(Objects.requireNonNullElse(event.summary(), "cancelled"));
    return Announcement.of(event, target, style)
        .orElseGet(
            () ->
                line(name + (landed ? " is in trunk already" : " left the queue: " + why), style));
  }

  /** Those on this network who wait to hear the end. Whoever cancelled it has had a reply. */
  private Stream<Asker> waiting() {
    return askers()
        .filter(asker -> ENDS.contains(event.type()) && isHere(asker))
        .filter(it -> event.type() != Event.Type.CANCELLED || !it.name().equals(event.requester()));
  }

  private Announcement summary(Push push, Landing last, TextStyle style) {
    List<String> rest = push.proposals().subList(SHOWN, push.proposals().size());
    String text =
        "and %d more landed on %s, up to r%s: %s"
            .formatted(
                rest.size(),
                ORANGE.in(style, last.branch()),
                BOLD.in(style, last.commit().substring(0, 7)),
                style.plain(TextStyle.shortened(String.join(", ", rest), NAMES_WIDTH)));
    var names = push.askers().stream().filter(this::isHere).map(this::name).toList();
    return line(text, style).addressedTo(names, style);
  }

  private List<String> authorAndAskers() {
    return Stream.concat(Stream.ofNullable(event.author()), askers().map(this::name)).toList();
  }

  private Stream<Asker> askers() {
    return event.allAskers().stream();
  }

  private boolean isHere(Asker asker) {
    String address = asker.channel();
    return address != null && Channel.networkOf(address).equals(network.name());
  }

  private String name(Asker asker) {
    return isHere(asker) ? network.nameOf(asker.name()) : asker.name();
  }

  private Announcement line(String text, TextStyle style) {
    return new Announcement(Announcement.prefix(target, style), List.of(text));
  }
}
