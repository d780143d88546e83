def bound = { module ->
    def report = new File(basedir, module + '/target/polyinv/report.json').text
    (report =~ /"bound": ([0-9.]+)/)[0][1] as double
}

// The sum of a geometric series with ratio 1/2 is twice its first term.
assert bound('filters') >= 2 && bound('filters') <= 2.002
assert bound('controllers') >= 6 && bound('controllers') <= 6.006

['.', 'gains', 'empty'].each { assert !new File(basedir, it + '/target/polyinv').exists() }
assert new File(basedir, 'build.log').text.count('nothing to check') == 3
assert new File(basedir, 'build.log').text.contains('dev.polyinv.processor.ExpressionProcessor matches')

assert new File(basedir, 'released/target/proofs/report.json').text.count('"status": "proved"') == 8
