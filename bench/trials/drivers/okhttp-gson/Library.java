import java.io.File;
import java.nio.file.Files;
import org.openapitools.client.ApiClient;
import org.openapitools.client.JSON;

class Library {
  static ApiClient connect(String address, String key) {
    ApiClient client = new ApiClient();
    client.setBasePath(address);
    client.setBearerToken(key);
    return client;
  }

  static <T> T read(ApiClient client, String json, Class<T> type) throws Exception {
    return JSON.deserialize(json, type);
  }

  static byte[] bytes(File download) throws Exception {
    return Files.readAllBytes(download.toPath());
  }
}
