import org.openapitools.client.ApiClient;
import org.springframework.core.io.Resource;

class Library {
  static ApiClient connect(String address, String key) {
    ApiClient client = new ApiClient();
    client.setBasePath(address);
    client.setBearerToken(key);
    return client;
  }

  static <T> T read(ApiClient client, String json, Class<T> type) throws Exception {
    return client.getObjectMapper().readValue(json, type);
  }

  static byte[] bytes(Resource download) throws Exception {
    return download.getContentAsByteArray();
  }
}
