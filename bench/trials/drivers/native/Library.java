import java.io.File;
import java.nio.file.Files;
import org.openapitools.client.ApiClient;

class Library {
  static ApiClient connect(String address, String key) {
    ApiClient client = new ApiClient();
    client.updateBaseUri(address);
    client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + key));
    return client;
  }

  static <T> T read(ApiClient client, String json, Class<T> type) throws Exception {
    return client.getObjectMapper().readValue(json, type);
  }

  static byte[] bytes(File download) throws Exception {
    return Files.readAllBytes(download.toPath());
  }
}
