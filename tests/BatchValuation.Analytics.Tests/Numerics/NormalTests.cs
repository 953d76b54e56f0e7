namespace BatchValuation.Analytics.Tests.Numerics;

public class NormalTests
{
    // From mpmath at 120 digits.
    [Theory]
    [InlineData(-1.0, 3.4770518117036944, 4.477051811703695)]
    [InlineData(0.0, 1.2533141373155003, 1.0)]
    [InlineData(1.0, 0.6556795424187984, 0.34432045758120156)]
    [InlineData(3.0, 0.3045902987101033, 0.08622910386969011)]
    [InlineData(3.999, 0.23670578492956482, 0.053413566066670255)]
    [InlineData(4.0, 0.23665238291356067, 0.053390468345757315)]
    [InlineData(4.5, 0.21257058044203178, 0.04343238801085694)]
    [InlineData(6.0, 0.16237766089686745, 0.02573403461879523)]
    [InlineData(10.0, 0.09902859647173193, 0.009714035282680786)]
    [InlineData(25.0, 0.039936304769535594, 0.0015923807616101868)]
    [InlineData(50.0, 0.019992009580853568, 0.00039952095732163445)]
    [InlineData(1000.0, 0.0009999990000029999, 9.99997000015e-07)]
    [InlineData(1000000.0, 9.99999999999e-07, 9.99999999997e-13)]
    public void Mills_EitherSideOfTheSwitch(double x, double ratio, double remainder)
    {
        Expect.Relative(ratio, Normal.Mills(x).Ratio, 1e-14);
        Expect.Relative(remainder, Normal.Mills(x).Remainder, 1e-13);
    }
}
