// The story of trials/clients.py, through the generated classes alone. Each library has its own Library.java.

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.JobsApi;
import org.openapitools.client.api.ResultsApi;
import org.openapitools.client.api.ZonesApi;
import org.openapitools.client.model.AllotmentResult;
import org.openapitools.client.model.Changes;
import org.openapitools.client.model.Job;
import org.openapitools.client.model.Problem;
import org.openapitools.client.model.Status;

public class Driver {
  public static void main(String[] arguments) throws Exception {
    ApiClient client = Library.connect(arguments[0], arguments[1]);
    String zone = arguments[2];
    Problem problem = Library.read(client, Files.readString(Path.of(arguments[3])), Problem.class);
    Changes changes = Library.read(client, Files.readString(Path.of(arguments[4])), Changes.class);
    JobsApi jobs = new JobsApi(client);
    ResultsApi results = new ResultsApi(client);

    var request = Map.of("zone", zone, "problem", problem, "onShortage", "leave_unallotted", "idempotencyKey", "problem");
    String first = polled(jobs, call(new ZonesApi(client), "solve", request));
    var revision = Map.of("id", first, "changes", changes, "idempotencyKey", "changes");
    String second = polled(jobs, call(jobs, "revise", revision));
    AllotmentResult result = call(results, "getResult", Map.of("id", second));
    String center = results.getStudent(second, result.getAllotments().get(0).getStudent()).getCenter();
    byte[] papers = Library.bytes(call(results, "getPrintout", Map.of("id", second, "printout", "all")));
    Files.write(Path.of(arguments[5]), papers);
    System.out.println(String.join("\n", first, second, center));
  }

  static String polled(JobsApi jobs, Job job) throws Exception {
    while (job.getStatus() == Status.QUEUED || job.getStatus() == Status.RUNNING) {
      job = jobs.getJob(job.getId(), 1.0);
    }
    if (job.getStatus() != Status.SUCCEEDED) throw new IllegalStateException(job.toString());
    return job.getId();
  }

  /** A generated method takes every query parameter by position. By name, a new one does not break this file. */
  @SuppressWarnings("unchecked")
  static <T> T call(Object api, String name, Map<String, ?> given) throws Exception {
    Method method = Arrays.stream(api.getClass().getMethods())
        .filter(it -> it.getName().equals(name))
        .min(Comparator.comparing(Method::getParameterCount))
        .orElseThrow();
    Object[] values = Arrays.stream(method.getParameters()).map(it -> given.get(it.getName())).toArray();
    return (T) method.invoke(api, values);
  }
}
