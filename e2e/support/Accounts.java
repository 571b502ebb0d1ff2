import java.util.*;
import org.apache.kafka.clients.admin.*;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.serialization.*;

/**
 * Usage: SERVERS TOPIC USER PASSWORD
 * Makes the user known to both SCRAM mechanisms, and creates the topic with the records a, b and c.
 */
public class Accounts {
  public static void main(String[] args) throws Exception {
    Map<String, Object> config = Map.of("bootstrap.servers", args[0]);
    try (var admin = Admin.create(config)) {
      for (var mechanism : List.of(ScramMechanism.SCRAM_SHA_256, ScramMechanism.SCRAM_SHA_512)) {
        var user = new UserScramCredentialUpsertion(args[2], new ScramCredentialInfo(mechanism, 4096), args[3]);
        admin.alterUserScramCredentials(List.of(user)).all().get();
      }
      admin.createTopics(List.of(new NewTopic(args[1], 1, (short) 1))).all().get();
    }
    try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
      for (var value : List.of("a", "b", "c")) producer.send(new ProducerRecord<>(args[1], value)).get();
    }
  }
}
