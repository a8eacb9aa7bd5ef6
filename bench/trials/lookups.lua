-- For wrk. Arguments: the number of students, then paths, in which %07d stands for a random student.
-- A path with no student takes the same steps, so that wrk's own work is the same for each.
function init(arguments)
    students, paths = tonumber(arguments[1]), {unpack(arguments, 2)}
    math.randomseed(os.time())
end

function request()
    return wrk.format("GET", string.format(paths[math.random(#paths)], math.random(students)))
end

function done(summary, latency)
    local errors = summary.errors
    local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
    print(string.format("%d %d %d %d", summary.requests, summary.duration, latency:percentile(99), failed))
end
