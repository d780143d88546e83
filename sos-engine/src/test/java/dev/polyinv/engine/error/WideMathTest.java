package dev.polyinv.engine.error;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyinv.model.Operation;
import java.math.BigDecimal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WideMathTest {
    /** The expected values are mpmath's. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            DIVIDE, 1, 3, 0.3333333333333333333333333333333333
            SQRT, 2, 0, 1.414213562373095048801688724209698
            CBRT, -5, 0, -1.70997594667669698935310887254386
            POW, 2.5, 1.25, 3.143583574207338520794413761647145
            SIN, 4, 0, -0.7568024953079282513726390945118291
            COS, -7.5, 0, 0.3466353178350258109716193361718956
            TAN, 1, 0, 1.55740772465490223050697480745836
            ASIN, 0.75, 0, 0.8480620789814810080529443389984181
            ACOS, -0.25, 0, 1.823476581936975272716979128633462
            ATAN2, 1, -3, 2.819842099193151045061238768920842
            EXP, -7.5, 0, 0.0005530843701478335831020000885303572
            EXPM1, 0.125, 0, 0.1331484530668263168290072278117939
            LOG10, 7, 0, 0.8450980400142568307122162585926362
            LOG1P, 0.125, 0, 0.1177830356563834545387941094705217
            SINH, 0.25, 0, 0.2526123168081683079141251505420579
            COSH, 3, 0, 10.06766199577776584195393603511589
            TANH, -0.5, 0, -0.4621171572600097585023184836436725
            """)
    void eachFunctionHasThirtyDigits(Operation operation, double a, double b, BigDecimal expected) {
        Wide actual = WideMath.apply(operation, Wide.of(a), Wide.of(b), Wide.ZERO);
        BigDecimal gap =
                new BigDecimal(actual.hi()).add(new BigDecimal(actual.lo())).subtract(expected);
        assertEquals(0, gap.doubleValue() / expected.doubleValue(), 1e-29);
    }
}
